//! The tags of one OpenStreetMap element, and the values that need parsing.

use std::borrow::Cow;

/// Keys, and all values but the name, are in lower case.
#[derive(Debug, Default)]
pub(super) struct Tags<'a>(Vec<(Cow<'a, str>, Cow<'a, str>)>);

fn lower(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte.is_ascii_uppercase()) { text.to_ascii_lowercase().into() } else { text }
}

impl<'a> Tags<'a> {
    pub fn add(&mut self, key: impl Into<Cow<'a, str>>, value: impl Into<Cow<'a, str>>) {
        let key = lower(key.into());
        let value = if key == "name" { value.into() } else { lower(value.into()) };
        self.0.push((key, value));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == key).map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
    }

    /// Whether the key has any value that does not deny it, as in `bridge=viaduct`.
    pub fn is_set(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| !matches!(value, "no" | "false" | "0"))
    }

    pub fn is_ford(&self) -> bool {
        self.is_set("ford") || self.get("highway") == Some("ford")
    }
}

impl<'a> FromIterator<(&'a str, &'a str)> for Tags<'a> {
    fn from_iter<I: IntoIterator<Item = (&'a str, &'a str)>>(pairs: I) -> Self {
        let mut tags = Tags::default();
        pairs.into_iter().for_each(|(key, value)| tags.add(key, value));
        tags
    }
}

/// A `maxspeed` in km/h; the lowest, if it lists several. A value that names no figure, such as `signals`, gives none.
pub(in crate::formats) fn max_speed(value: &str) -> Option<f64> {
    let single = |value: &str| {
        // A country's code and a kind of road, as in `de:urban` and `fr:zone30`.
        let value = value.rsplit(':').next()?.trim().trim_start_matches("zone");
        let (digits, unit) = value.split_at(value.find(|c: char| c.is_alphabetic()).unwrap_or(value.len()));
        let factor = match (digits, unit) {
            ("", "walk" | "living_street") => return Some(6.0),
            ("", "urban") => return Some(50.0),
            (_, "" | "km/h" | "kmh" | "kph") => 1.0,
            (_, "mph") => 1.609_344,
            (_, "knots") => 1.852,
            _ => return None,
        };
        Some(digits.trim().replace(',', ".").parse::<f64>().ok()? * factor).filter(|&speed| speed >= 1.0)
    };
    value.split([';', '|']).filter_map(single).reduce(f64::min)
}

#[cfg(test)]
mod tests {
    use super::max_speed;

    #[test]
    fn reads_the_forms_of_maxspeed() {
        let known = [("50", 50.0), ("25 mph", 40.2336), ("10 knots", 18.52), ("60km/h", 60.0), ("50; 30", 30.0)];
        for (value, speed) in known.into_iter().chain([("walk", 6.0), ("de:urban", 50.0), ("de:zone:30", 30.0)]) {
            assert!((max_speed(value).unwrap() - speed).abs() < 1e-9, "{value}");
        }
        for value in ["none", "signals", "at:rural", "0", "-5", "nan", "inf", ""] {
            assert_eq!(max_speed(value), None, "{value}");
        }
    }
}
