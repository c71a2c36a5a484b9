//! Passes the roads' speed limits on to Nav2.
//!
//! Most of Nav2's controllers take an absolute limit as their new top speed, even when that is higher than their own.
//! A street's 14 m/s must not reach a robot that is set up for 0.5, so the controller is asked for its top speed.

use std::time::{Duration, Instant};

use r2r::nav2_msgs::msg::SpeedLimit;
use r2r::rcl_interfaces::srv::GetParameters;

use crate::ros::client::service::{Service, Unanswered};
use crate::ros::kit::{Clock, Failure, Outlet, RELIABLE, Ros};

/// What MPPI, regulated pure pursuit, DWB and the graceful controller call their top speed.
const TOP_SPEED_NAMES: [&str; 4] = ["vx_max", "desired_linear_vel", "max_vel_x", "v_linear_max"];
/// Nav2's value for no limit.
const NO_LIMIT: f64 = 0.0;
/// The topic is not latched, and a controller can lose its limit, so one that is in force is repeated this often.
const REPEAT: Duration = Duration::from_secs(1);

/// The top speed of the plugin `controller_id`, or of the first one, unless the server does not tell.
pub(super) async fn top_speed(
    server: &Service<GetParameters::Service>,
    controller_id: &str,
) -> Result<Option<f64>, Unanswered> {
    if server.found().await.is_err() {
        return Ok(None);
    }
    // One name at a time: rclcpp answers a request with nothing if any name in it is unknown.
    let get = async |name: String| {
        let answer = server.call(&GetParameters::Request { names: vec![name] }).await?;
        Ok(answer.values.into_iter().next().unwrap_or_default())
    };
    let plugin = match controller_id {
        "" => get("controller_plugins".into()).await?.string_array_value.into_iter().next().unwrap_or_default(),
        named => named.to_owned(),
    };
    for name in TOP_SPEED_NAMES {
        let speed = get(format!("{plugin}.{name}")).await?.double_value;
        if speed > 0.0 {
            return Ok(Some(speed));
        }
    }
    Ok(None)
}

pub(super) struct Governor {
    topic: Outlet<SpeedLimit>,
    clock: Clock,
    in_force: f64,
    sent: Instant,
}

impl Governor {
    pub fn new(ros: &mut Ros) -> Result<Self, Failure> {
        let topic = ros.publish("speed_limit", RELIABLE)?;
        Ok(Governor { topic, clock: ros.clock.clone(), in_force: NO_LIMIT, sent: Instant::now() })
    }

    /// Keeps the controller to a road's limit, where 0 is none.
    pub fn keep_to(&mut self, limit: f64, top_speed: Option<f64>) {
        let binds = limit > 0.0 && limit < top_speed.unwrap_or(f64::INFINITY);
        let speed_limit = if binds { limit } else { NO_LIMIT };
        // "No limit" is said only once, or it would undo the limits of Nav2's own speed filter.
        if speed_limit != self.in_force || (binds && self.sent.elapsed() >= REPEAT) {
            self.topic.send(&SpeedLimit { header: self.clock.header(""), percentage: false, speed_limit });
            (self.in_force, self.sent) = (speed_limit, Instant::now());
        }
    }

    pub fn lift(&mut self) {
        self.keep_to(NO_LIMIT, None);
    }
}
