//! A subscription that hears every publisher, and gets the best that each offers.
//!
//! No one QoS does that: a latched subscription ignores volatile publishers, a reliable one ignores best-effort
//! publishers, and a best-effort one loses messages. So three subscriptions listen side by side, and the copies that
//! more than one of them receives are dropped.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use r2r::{QosProfile, WrappedTypesupport};

use super::topics::{inbox, refused};
use super::{Failure, Inbox, Ros, log};

/// The subscription that hears every reliable publisher, completely and in order.
const MAIN: usize = 0;
/// How long after a message its copies are recognised.
const MEMORY: Duration = Duration::from_secs(3);

impl Ros {
    /// Like [`Ros::on`], for publishers of any reliability and durability. Only the history of `qos` counts.
    /// Rarely, a message is handled twice.
    pub fn on_any<T: WrappedTypesupport + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
        handle: impl FnMut(T) + Send + 'static,
    ) -> Result<(), Failure> {
        let lanes =
            [qos.clone().reliable().volatile(), qos.clone().reliable().transient_local(), qos.best_effort().volatile()];
        let shared = Arc::new(Mutex::new((Copies::default(), handle)));
        for (lane, qos) in lanes.into_iter().enumerate() {
            let stream = self.node.subscribe_raw(topic, &ros_type::<T>(), qos).map_err(refused(topic))?;
            let (shared, topic) = (shared.clone(), topic.to_owned());
            self.pump(stream, move |bytes| {
                let (copies, handle) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                let content = BuildHasherDefault::<DefaultHasher>::new().hash_one(&bytes);
                if copies.admit(lane, content, Instant::now()) {
                    match T::from_serialized_bytes(&bytes) {
                        Ok(message) => handle(message),
                        Err(error) => log::error(format!("a message on {topic} is unreadable: {error}")),
                    }
                }
            });
        }
        Ok(())
    }

    /// [`Ros::on_any`], into an inbox.
    pub fn subscribe_any<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
    ) -> Result<Inbox<T>, Failure> {
        let (handle, inbox) = inbox();
        self.on_any(topic, qos, handle)?;
        Ok(inbox)
    }
}

/// `nav_msgs/msg/Path` for `r2r::nav_msgs::msg::Path`.
fn ros_type<T>() -> String {
    let path: Vec<_> = std::any::type_name::<T>().split("::").collect();
    path[path.len().saturating_sub(3)..].join("/")
}

/// Tells a copy from a message that was really sent again, by counting how often each lane has seen that content.
#[derive(Default)]
struct Copies {
    seen: HashMap<u64, ([u32; 3], Instant)>,
    /// The lane and the content of the last message admitted.
    last: Option<(usize, u64)>,
    swept: Option<Instant>,
}

impl Copies {
    fn admit(&mut self, lane: usize, content: u64, now: Instant) -> bool {
        if self.swept.is_none_or(|swept| now - swept > MEMORY) {
            self.seen.retain(|_, (_, at)| now - *at < MEMORY);
            self.swept = Some(now);
        }
        let (counts, at) = self.seen.entry(content).or_insert(([0; 3], now));
        let is_new = counts.iter().all(|&count| count <= counts[lane]);
        (counts[lane], *at) = (counts[lane].saturating_add(1), now);
        // Another lane may have skipped ahead of a lost message, so the main lane's order has the last word.
        // And a latched history may come late, so a lane that has just been believed is also believed on what followed.
        let corrects = |(last_lane, last): (usize, u64)| last != content && (lane == MAIN || lane == last_lane);
        let admitted = is_new || self.last.is_some_and(corrects);
        if admitted {
            self.last = Some((lane, content));
        }
        admitted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admitted(arrivals: &[(usize, u64)]) -> Vec<u64> {
        let (mut copies, now) = (Copies::default(), Instant::now());
        arrivals.iter().filter(|&&(lane, content)| copies.admit(lane, content, now)).map(|arrival| arrival.1).collect()
    }

    #[test]
    fn drops_copies_but_not_a_message_that_is_sent_again() {
        assert_eq!(admitted(&[(0, 7), (2, 7), (2, 8), (0, 8), (1, 7), (1, 8), (0, 7), (1, 7), (2, 7)]), [7, 8, 7]);
    }

    #[test]
    fn ends_on_the_last_message_when_the_latched_history_comes_late() {
        assert_eq!(admitted(&[(0, 8), (1, 7), (1, 8)]), [8, 7, 8]);
    }

    #[test]
    fn hears_a_best_effort_publisher_repeat_itself() {
        assert_eq!(admitted(&[(2, 7), (2, 7)]), [7, 7]);
    }

    #[test]
    fn ends_on_the_last_message_when_a_resent_one_comes_late() {
        assert_eq!(admitted(&[(2, 8), (0, 7), (0, 8)]), [8, 7, 8]);
    }
}
