//! Finds a vertex by its id or its name.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::terrain::{Graph, VertexIx, nearest_name};

/// A whole number however it is written: `7`, `007`, `7.0` or `7e0`. Digits are never rounded.
pub(crate) fn whole_number(text: &str) -> Option<u64> {
    text.parse().ok().or_else(|| {
        let text = text.trim();
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let fraction = fraction.trim_end_matches('0');
        let number: u128 = format!("{whole}{fraction}").parse().ok()?;
        let shift = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
        let factor = 10u128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
        let exact =
            if shift < 0 { number.is_multiple_of(factor).then(|| number / factor) } else { number.checked_mul(factor) };
        exact?.try_into().ok()
    })
}

/// Evens out what people do not see or mean: letter case, kinds of space, and how a letter is encoded.
fn folded(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase().nfkc().collect()
}

pub(super) struct Names<'a> {
    graph: &'a Graph,
    /// By folded name. A mission of ids never builds it.
    index: OnceCell<FxHashMap<String, Vec<VertexIx>>>,
}

impl<'a> Names<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Names { graph, index: OnceCell::new() }
    }

    fn named(&self) -> impl Iterator<Item = (VertexIx, &'a str)> {
        let graph = self.graph;
        graph.vertices().filter_map(move |vertex| Some((vertex, graph.vertex(vertex).name.as_deref()?)))
    }

    fn alike(&self, name: &str) -> &[VertexIx] {
        let index = self.index.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            self.named().for_each(|(vertex, name)| index.entry(folded(name)).or_default().push(vertex));
            index
        });
        index.get(&folded(name)).map_or(&[], Vec::as_slice)
    }

    pub fn by_id(&self, id: u64) -> Result<VertexIx, String> {
        self.graph.find_vertex(id).ok_or_else(|| match self.alike(&id.to_string()) {
            [] => format!("the graph has no vertex with the id {id}"),
            _ => {
                format!("the graph has no vertex with the id {id}; for the one of that name, write \"{id}\" in quotes")
            }
        })
    }

    pub fn by_name(&self, name: &str) -> Result<VertexIx, String> {
        let (alike, vertex) = (self.alike(name), |vertex: &VertexIx| self.graph.vertex(*vertex));
        let exact: Vec<_> = alike.iter().copied().filter(|at| vertex(at).name.as_deref() == Some(name)).collect();
        match if exact.is_empty() { alike } else { &exact } {
            [only] => Ok(*only),
            [] => whole_number(name).map_or_else(|| Err(self.unknown(name)), |id| self.by_id(id)),
            several => {
                let ids: Vec<_> = several.iter().take(5).map(|at| vertex(at).id.to_string()).collect();
                Err(format!("the name {name:?} fits {} vertices ({}); give an id", several.len(), ids.join(", ")))
            }
        }
    }

    fn unknown(&self, name: &str) -> String {
        let shown: String = name.chars().take(100).collect();
        let numbers: Option<Vec<f64>> = name.split(',').map(|part| part.trim().parse().ok()).collect();
        let advice = match (numbers.as_deref(), nearest_name(name, self.named().map(|(_, name)| name))) {
            (Some([a, b]), _) => format!("for coordinates write {{x: {a}, y: {b}}} or {{lat: {a}, lon: {b}}}"),
            (_, Some(nearest)) => format!("did you mean {nearest:?}?"),
            _ => "it has no names, so give an id or coordinates".into(),
        };
        format!("the graph has no vertex named {shown:?}; {advice}")
    }
}

#[cfg(test)]
mod tests {
    use super::whole_number;

    #[test]
    fn whole_numbers_are_exact_however_they_are_written() {
        let cases = [("007", 7), (" 3.0 ", 3), ("1e3", 1000), ("1.25E+2", 125), ("120e-1", 12), ("0.0", 0)];
        for (text, number) in cases.into_iter().chain([("18446744073709551615.0", u64::MAX)]) {
            assert_eq!(whole_number(text), Some(number), "{text}");
        }
        for text in ["", "-1", "1.5", "1e-1", "1e20", "18446744073709551616", "nan", "e3", "1e99999999999", "."] {
            assert_eq!(whole_number(text), None, "{text}");
        }
    }
}
