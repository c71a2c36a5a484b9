//! A service client that gives up after a time, and says on whom.

use std::time::Duration;

use futures::TryFutureExt;
use r2r::WrappedServiceTypeSupport;
use tokio::time::timeout;

use crate::ros::kit::{Failure, Ros, SERVICE};

/// Holds the name of the service, action or topic.
#[derive(Debug, thiserror::Error)]
#[error("no answer on {0}")]
pub(crate) struct Unanswered(pub String);

pub(crate) struct Service<S: WrappedServiceTypeSupport> {
    client: r2r::Client<S>,
    name: String,
    patience: Duration,
}

impl<S: WrappedServiceTypeSupport + 'static> Service<S> {
    pub fn new(ros: &mut Ros, name: &str, patience: Duration) -> Result<Self, Failure> {
        let client =
            ros.node.create_client(name, SERVICE).map_err(|error| format!("could not open {name:?}: {error}"))?;
        // People know an action by its own name, not by those of its services.
        let name = name.split("/_action/").next().unwrap_or(name).to_owned();
        Ok(Service { client, name, patience })
    }

    /// Waits until there is a server.
    pub async fn found(&self) -> Result<(), Unanswered> {
        let found = async { r2r::Node::is_available(&self.client)?.await };
        timeout(self.patience, found).await.ok().and_then(Result::ok).ok_or_else(|| self.unanswered())
    }

    /// Sends a request now. The answer may take any time.
    pub(super) fn ask<'a>(
        &'a self,
        request: &S::Request,
    ) -> Result<impl Future<Output = Result<S::Response, Unanswered>> + use<'a, S>, Unanswered> {
        Ok(self.client.request(request).map_err(|_| self.unanswered())?.map_err(|_| self.unanswered()))
    }

    /// Asks a server that has been [`found`](Self::found).
    pub async fn call(&self, request: &S::Request) -> Result<S::Response, Unanswered> {
        timeout(self.patience, self.ask(request)?).await.map_err(|_| self.unanswered())?
    }

    fn unanswered(&self) -> Unanswered {
        Unanswered(self.name.clone())
    }
}
