//! Remaps an action's name as a whole. To rcl our actions are five unrelated services and topics.

use super::Ros;

impl Ros {
    /// The name under which `<name>/_action/...` lies, after any `-r name:=other`.
    pub fn action_name(&self, name: &str) -> r2r::Result<String> {
        let arguments: Vec<_> = std::env::args().collect();
        Ok(remapped(name, &self.node.namespace()?, &self.node.name()?, &arguments).to_owned())
    }
}

/// The first rule that matches wins, as for topics.
fn remapped<'a>(name: &'a str, namespace: &str, node: &str, arguments: &'a [String]) -> &'a str {
    let absolute = |name: &str| match name.starts_with('/') {
        true => name.to_owned(),
        false => format!("{}/{name}", namespace.trim_end_matches('/')),
    };
    let rules = arguments.windows(2).filter(|pair| pair[0] == "-r" || pair[0] == "--remap");
    let mut rules = rules.filter_map(|pair| pair[1].split_once(":="));
    let matches = |from: &str| {
        let (owner, from) = from.split_once(':').unwrap_or((node, from));
        owner == node && absolute(from) == absolute(name)
    };
    rules.find(|(from, _)| matches(from)).map_or(name, |(_, to)| to)
}

#[cfg(test)]
mod tests {
    use super::remapped;

    #[test]
    fn follows_relative_absolute_and_per_node_rules() {
        let cases = [("go:=a", "a"), ("/rover/go:=/a", "/a"), ("me:go:=a", "a"), ("you:go:=a", "go"), ("/go:=a", "go")];
        for (rule, expected) in cases {
            assert_eq!(remapped("go", "/rover", "me", &["-r".into(), rule.into()]), expected, "{rule}");
        }
    }
}
