//! ROS parameters from a plain struct: its fields are their names, its doc comments their descriptions, its `Default`
//! their defaults. A nested struct gives dotted names, and `#[schemars(range(min = .., max = ..))]` a checked range.

mod arguments;
mod services;
mod table;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::sync::watch;

use super::{Failure, Ros, log};
use crate::terrain::nearest_name;
use table::Table;

/// The parameters of one node.
pub(crate) trait Parameters:
    Serialize + DeserializeOwned + JsonSchema + Default + Send + Sync + 'static
{
    /// Those that can be set only at start-up. The name of a nested struct stands for all its fields.
    const FIXED: &[&str] = &[];

    /// Names the first value that makes no sense. Numbers are already known to be finite and within their ranges.
    fn check(&self) -> Result<(), String> {
        Ok(())
    }
}

/// Puts right the values that r2r has read from the command line and its files.
pub(super) fn correct(node: &r2r::Node) -> Result<(), Failure> {
    match arguments::given(&node.fully_qualified_name()?, &std::env::args().collect::<Vec<_>>()) {
        Ok(given) => {
            let given = given.into_iter().map(|(name, value)| (name, r2r::Parameter::new(value)));
            node.params.lock().map_err(|error| error.to_string())?.extend(given);
        }
        Err(fault) => log::warn(format!("only parameters under /** or this node's name are used, because of: {fault}")),
    }
    Ok(())
}

impl Ros {
    /// Reads the parameters from the command line and its files, and serves `ros2 param`.
    /// The receiver always holds a checked set of values.
    pub fn parameters<P: Parameters>(&mut self) -> Result<watch::Receiver<P>, Failure> {
        let mut table = Table::<P>::new(self.clock.simulated)?;
        let given = std::mem::take(&mut *self.node.params.lock().map_err(|error| error.to_string())?);
        let (known, unknown): (Vec<_>, Vec<_>) = given
            .into_iter()
            .map(|(name, given)| (name, given.value))
            .partition(|(name, _)| table.find(name).is_some());
        // A file keyed `/**` also holds other nodes' parameters, so only a near miss is worth a word.
        for (name, _) in unknown {
            let nearest = nearest_name(&name, table.names()).unwrap_or_default();
            if strsim::damerau_levenshtein(&name.to_lowercase(), nearest) <= 2 {
                log::warn(format!("there is no parameter {name:?}; did you mean {nearest:?}?"));
            }
        }
        let (sender, receiver) =
            watch::channel(table.set(known, true).map_err(|fault| format!("bad parameter: {fault}"))?);
        services::serve(self, table, sender)?;
        Ok(receiver)
    }
}
