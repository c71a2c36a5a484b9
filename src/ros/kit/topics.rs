//! Publishers, subscriptions and services.

use r2r::{QosProfile, ServiceRequest, WrappedServiceTypeSupport, WrappedTypesupport};
use tokio::sync::mpsc;

use super::{Failure, Ros, log};

/// ROS's default.
pub(crate) const RELIABLE: QosProfile = QosProfile::default();
/// A late subscriber gets the last message. As a subscription it hears only latched publishers.
pub(crate) const LATCHED: QosProfile = RELIABLE.keep_last(1).transient_local();
/// As a subscription it hears every publisher, but may miss a message.
pub(crate) const SENSOR: QosProfile = QosProfile::sensor_data();
/// Deep enough for a burst of requests.
pub(crate) const SERVICE: QosProfile = QosProfile::services_default().keep_last(1000);

/// Messages or requests in the order of arrival. `recv` may be used in `select!`.
pub(crate) type Inbox<T> = mpsc::UnboundedReceiver<T>;

/// A publisher that logs its failures, since a node can do nothing else about them.
pub(crate) struct Outlet<T: WrappedTypesupport> {
    publisher: r2r::Publisher<T>,
    topic: String,
}

impl<T: WrappedTypesupport + 'static> Outlet<T> {
    pub fn send(&self, message: &T) {
        if let Err(error) = self.publisher.publish(message) {
            log::error(format!("could not publish on {}: {error}", self.topic));
        }
    }

    /// How many subscriptions it has found.
    pub fn listeners(&self) -> usize {
        self.publisher.get_inter_process_subscription_count().unwrap_or(0)
    }
}

/// An inbox, and the handler that fills it.
pub(super) fn inbox<T>() -> (impl FnMut(T), Inbox<T>) {
    let (sender, inbox) = mpsc::unbounded_channel();
    (move |item| drop(sender.send(item)), inbox)
}

pub(super) fn refused(name: &str) -> impl FnOnce(r2r::Error) -> String {
    move |error| format!("could not open {name:?}: {error}")
}

impl Ros {
    pub fn publish<T: WrappedTypesupport>(&mut self, topic: &str, qos: QosProfile) -> Result<Outlet<T>, Failure> {
        Ok(Outlet { publisher: self.node.create_publisher(topic, qos).map_err(refused(topic))?, topic: topic.into() })
    }

    /// Calls `handle` with each message, on the spinning thread. It must not block.
    pub fn on<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
        handle: impl FnMut(T) + Send + 'static,
    ) -> Result<(), Failure> {
        let stream = self.node.subscribe(topic, qos).map_err(refused(topic))?;
        self.pump(stream, handle);
        Ok(())
    }

    pub fn subscribe<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
    ) -> Result<Inbox<T>, Failure> {
        let (handle, inbox) = inbox();
        self.on(topic, qos, handle)?;
        Ok(inbox)
    }

    /// Calls `handle` with each request, on the spinning thread. It must not block.
    pub fn on_request<S: WrappedServiceTypeSupport + 'static>(
        &mut self,
        name: &str,
        handle: impl FnMut(ServiceRequest<S>) + Send + 'static,
    ) -> Result<(), Failure> {
        let stream = self.node.create_service(name, SERVICE).map_err(refused(name))?;
        self.pump(stream, handle);
        Ok(())
    }
}

/// Answers a request. That fails only when the client has gone.
pub(crate) fn reply<S: WrappedServiceTypeSupport + 'static>(request: ServiceRequest<S>, response: S::Response) {
    if let Err(error) = request.respond(response) {
        log::warn(format!("could not answer a request: {error}"));
    }
}
