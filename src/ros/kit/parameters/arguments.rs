//! The parameter values on the command line and in its files, with the last one winning.
//!
//! r2r reads them too, but silently skips sections keyed like `/**/antroute`, and can let a file beat a later `-p`.

use std::collections::BTreeMap;

use r2r::ParameterValue;

use crate::formats::Result;
use crate::formats::document::{self, Reader, Scalar, Token};

type Given = BTreeMap<String, ParameterValue>;

/// `node` is the fully qualified name.
pub(super) fn given(node: &str, arguments: &[String]) -> Result<Given> {
    let mut given = Given::new();
    for pair in arguments.windows(2) {
        if pair[0] == "--params-file" {
            // rcl has read the file already, and would have refused to start without it.
            let text = std::fs::read_to_string(&pair[1]).unwrap_or_default();
            document::parse(&text, |reader| sections(reader, node, "", &mut given))?;
        } else if let ("-p" | "--param", Some((name, value))) = (pair[0].as_str(), pair[1].split_once(":=")) {
            let (owner, name) = name.split_once(':').unwrap_or(("**", name));
            if is_meant(owner, node) {
                document::parse(value, |reader| values(reader, name, &mut given))?;
            }
        }
    }
    Ok(given)
}

fn sections(reader: &mut Reader, node: &str, pattern: &str, given: &mut Given) -> Result<()> {
    if *reader.peek()? != Token::Map {
        return reader.skip();
    }
    reader.entries(|reader, key| match &*key {
        "ros__parameters" if is_meant(pattern, node) => values(reader, "", given),
        "ros__parameters" => reader.skip(),
        _ if pattern.is_empty() => sections(reader, node, &key, given),
        _ => sections(reader, node, &format!("{pattern}/{key}"), given),
    })
}

fn values(reader: &mut Reader, name: &str, given: &mut Given) -> Result<()> {
    let value = match reader.peek()? {
        Token::Map => {
            let dot = if name.is_empty() { "" } else { "." };
            return reader.entries(|reader, key| values(reader, &format!("{name}{dot}{key}"), given));
        }
        Token::Scalar(scalar) => typed(scalar),
        // None of our parameters is a list, so what it holds does not matter.
        _ => ParameterValue::StringArray(Vec::new()),
    };
    given.insert(name.into(), value);
    reader.skip()
}

fn typed(scalar: &Scalar) -> ParameterValue {
    let number =
        || scalar.text.parse().map(ParameterValue::Integer).or(scalar.text.parse().map(ParameterValue::Double));
    let plain = number().ok().or_else(|| scalar.flag().ok().map(ParameterValue::Bool));
    plain.filter(|_| !scalar.quoted).unwrap_or_else(|| ParameterValue::String(scalar.text.to_string()))
}

/// A bare name means the node of that name in any namespace.
fn is_meant(pattern: &str, node: &str) -> bool {
    let parts = |name| str::split(name, '/').filter(|part| !part.is_empty()).collect::<Vec<_>>();
    node.rsplit('/').next() == Some(pattern) || matches(&parts(pattern), &parts(node))
}

/// `*` stands for one part of a name, and `**` for any number.
fn matches(pattern: &[&str], name: &[&str]) -> bool {
    match (pattern, name) {
        (["**", rest @ ..], _) => (0..=name.len()).any(|skipped| matches(rest, &name[skipped..])),
        ([first, rest @ ..], [part, others @ ..]) => (*first == "*" || first == part) && matches(rest, others),
        _ => pattern.is_empty() && name.is_empty(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_the_last_value_that_is_meant_for_the_node() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let text = "
/**/antroute: {ros__parameters: {a: 1, b: 1, c: 1, group: {d: 2.5, e: '7', f: true}}}
/*/antroute: {ros__parameters: {a: 2}}
fleet: {'*': {antroute: {ros__parameters: {g: map}}}}
/**: {ros__parameters: {b: 3}}";
        std::fs::write(&file, text).unwrap();
        let arguments =
            ["--params-file", file.path().to_str().unwrap(), "-p", "c:=4", "-p", "other:a:=5"].map(String::from);
        let found = given("/fleet/rover/antroute", &arguments).unwrap();
        let expected = [
            ("a", ParameterValue::Integer(1)),
            ("b", ParameterValue::Integer(3)),
            ("c", ParameterValue::Integer(4)),
            ("g", ParameterValue::String("map".into())),
            ("group.d", ParameterValue::Double(2.5)),
            ("group.e", ParameterValue::String("7".into())),
            ("group.f", ParameterValue::Bool(true)),
        ];
        assert_eq!(found, expected.map(|(name, value)| (name.to_owned(), value)).into());
    }
}
