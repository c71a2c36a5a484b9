//! The parameters' names, descriptions and present values, and their way to and from the struct.

use std::marker::PhantomData;

use r2r::ParameterValue;
use schemars::generate::SchemaSettings;
use serde_json::Value;

use super::Parameters;
use crate::terrain::nearest_name;

#[derive(Clone)]
pub(super) struct Entry {
    pub name: String,
    pub description: String,
    pub value: Value,
    pub least: Option<f64>,
    pub most: Option<f64>,
    pub fixed: bool,
}

pub(super) struct Table<P> {
    entries: Vec<Entry>,
    parameters: PhantomData<P>,
}

const SIM_TIME: &str = "use_sim_time";

impl<P: Parameters> Table<P> {
    pub fn new(use_sim_time: bool) -> serde_json::Result<Self> {
        let generator = SchemaSettings::default().with(|settings| settings.inline_subschemas = true).into_generator();
        let mut table = Table { entries: Vec::new(), parameters: PhantomData };
        table.declare("", serde_json::to_value(P::default())?, generator.into_root_schema_for::<P>().as_value());
        let description = "Take the time from /clock. A search's time limit stays on the wall clock.";
        table.declare(SIM_TIME, use_sim_time.into(), &serde_json::json!({ "description": description }));
        Ok(table)
    }

    fn declare(&mut self, name: &str, value: Value, schema: &Value) {
        if let Value::Object(fields) = value {
            let dot = if name.is_empty() { "" } else { "." };
            for (field, value) in fields {
                self.declare(&format!("{name}{dot}{field}"), value, &schema["properties"][&field]);
            }
            return;
        }
        let group = name.split('.').next().unwrap_or(name);
        self.entries.push(Entry {
            name: name.into(),
            description: schema["description"].as_str().unwrap_or_default().replace('\n', " "),
            value,
            least: schema["minimum"].as_f64(),
            most: schema["maximum"].as_f64(),
            fixed: name == SIM_TIME || P::FIXED.contains(&name) || P::FIXED.contains(&group),
        });
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name.as_str())
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    /// Makes all the changes or none.
    pub fn set(&mut self, changes: Vec<(String, ParameterValue)>, starting: bool) -> Result<P, String> {
        let mut entries = self.entries.clone();
        for (name, given) in changes {
            let Some(entry) = entries.iter_mut().find(|entry| entry.name == name) else {
                let nearest = nearest_name(&name, self.names()).unwrap_or_default();
                return Err(format!("there is no parameter {name:?}; did you mean {nearest:?}?"));
            };
            let value = entry.accept(given)?;
            if entry.fixed && !starting && value != entry.value {
                return Err(format!("{name} can be set only when the node starts"));
            }
            entry.value = value;
            assemble::<P>(&entries).map_err(|error| format!("{name}: {error}"))?;
        }
        let parameters: P = assemble(&entries).map_err(|error| error.to_string())?;
        parameters.check()?;
        self.entries = entries;
        Ok(parameters)
    }
}

fn assemble<P: Parameters>(entries: &[Entry]) -> serde_json::Result<P> {
    let mut root = Value::Object(serde_json::Map::new());
    for entry in entries.iter().filter(|entry| entry.name != SIM_TIME) {
        *entry.name.split('.').fold(&mut root, |parent, field| &mut parent[field]) = entry.value.clone();
    }
    serde_json::from_value(root)
}

impl Entry {
    /// Converts a value to this parameter's type. People write 5 for 5.0, and the reverse.
    fn accept(&self, given: ParameterValue) -> Result<Value, String> {
        let name = &self.name;
        let value: Value = match (&self.value, given) {
            (Value::Bool(_), ParameterValue::Bool(flag)) => flag.into(),
            (Value::String(_), ParameterValue::String(text)) => text.into(),
            (Value::Number(_), ParameterValue::Double(number)) if !number.is_finite() => {
                return Err(format!("{name} is {number}; it must be a finite number"));
            }
            (old, ParameterValue::Double(number)) if old.is_f64() => number.into(),
            (old, ParameterValue::Integer(number)) if old.is_f64() => (number as f64).into(),
            (Value::Number(_), ParameterValue::Integer(number)) => number.into(),
            (Value::Number(_), ParameterValue::Double(number)) if number.fract() == 0.0 => (number as i64).into(),
            (old, given) => {
                let wanted = match old {
                    Value::Bool(_) => "true or false",
                    Value::Number(_) if old.is_f64() => "a number",
                    Value::Number(_) => "a whole number",
                    _ => "a string",
                };
                return Err(format!("{name} must be {wanted}, and is of type {}", given.type_name()));
            }
        };
        match (value.as_f64(), self.least, self.most) {
            (Some(number), Some(least), _) if number < least => {
                Err(format!("{name} is {number}; it must be at least {least}"))
            }
            (Some(number), _, Some(most)) if number > most => {
                Err(format!("{name} is {number}; it must be at most {most}"))
            }
            _ => Ok(value),
        }
    }
}
