//! JSON Schemas of our own files, generated from the types that they are written from.

use schemars::generate::SchemaSettings;

use super::graph_file::GraphFile;
use super::mission_file::MissionEntry;

pub(crate) fn graph_schema() -> String {
    schema::<GraphFile>()
}

pub(crate) fn mission_schema() -> String {
    schema::<MissionEntry>()
}

fn schema<T: schemars::JsonSchema>() -> String {
    let mut schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<T>();
    if let Some(keys) = schema.get_mut("properties") {
        keys["$schema"] = serde_json::json!({"description": "Where an editor finds this schema.", "type": "string"});
    }
    format!("{:#}\n", schema.as_value())
}
