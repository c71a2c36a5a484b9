//! The subscriptions that feed the locator.

use r2r::geometry_msgs::msg::{Pose, PoseStamped, PoseWithCovarianceStamped};
use r2r::nav_msgs::msg::Odometry;
use r2r::sensor_msgs::msg::NavSatFix;
use r2r::std_msgs::msg::Header;

use super::{Locator, PoseSource, Report};
use crate::ros::kit::{Failure, RELIABLE, Ros, SENSOR, convert};
use crate::terrain::{Datum, Point};

/// `NavSatStatus.STATUS_NO_FIX`. A status that was left at its default, unknown, is trusted.
const NO_FIX: i8 = -1;

impl PoseSource {
    pub(super) fn topic(self) -> Option<&'static str> {
        match self {
            PoseSource::Auto | PoseSource::Tf => None,
            PoseSource::Pose => Some("pose"),
            PoseSource::Odom => Some("odom"),
            PoseSource::Fix => Some("fix"),
            PoseSource::AmclPose => Some("amcl_pose"),
        }
    }
}

pub(super) fn listen(ros: &mut Ros, locator: &Locator) -> Result<(), Failure> {
    let [a, b, c, d] = [(); 4].map(|()| locator.clone());
    ros.on_any("pose", RELIABLE, move |pose: PoseStamped| a.hear_pose(PoseSource::Pose, pose.header, &pose.pose))?;
    ros.on("odom", SENSOR, move |odom: Odometry| b.hear_pose(PoseSource::Odom, odom.header, &odom.pose.pose))?;
    ros.on("fix", SENSOR, move |fix| c.hear_fix(fix))?;
    ros.on_any("amcl_pose", RELIABLE, move |amcl: PoseWithCovarianceStamped| {
        d.hear_pose(PoseSource::AmclPose, amcl.header, &amcl.pose.pose);
    })?;
    #[cfg(tf2_msgs)]
    {
        use r2r::tf2_msgs::msg::TFMessage;
        let [a, b] = [(); 2].map(|()| locator.clone());
        ros.on("/tf", SENSOR.keep_last(100), move |tf: TFMessage| a.hear_transforms(&tf.transforms, true))?;
        ros.on_any("/tf_static", RELIABLE.keep_last(100), move |tf: TFMessage| {
            b.hear_transforms(&tf.transforms, false)
        })?;
    }
    Ok(())
}

impl Locator {
    fn hear_pose(&self, source: PoseSource, header: Header, pose: &Pose) {
        let (point, turn) = (convert::point(&pose.position), &pose.orientation);
        let is_finite = (point.coords.norm() + turn.x + turn.y + turn.z + turn.w).is_finite();
        let (time, rotation) = (self.clock.made_at(&header.stamp), convert::rotation(turn));
        let report = Report { frame: header.frame_id, point, rotation, time };
        self.hear(source, if is_finite { Ok(report) } else { Err("the pose is not a finite number".into()) });
    }

    fn hear_fix(&self, fix: NavSatFix) {
        let usable = match fix.status.status {
            NO_FIX => Err("the receiver has no fix".into()),
            _ => Datum::new(fix.latitude, fix.longitude).check(),
        };
        let (point, time) = (Point::new(fix.latitude, fix.longitude, 0.0), self.clock.made_at(&fix.header.stamp));
        self.hear(PoseSource::Fix, usable.map(|()| Report { frame: String::new(), point, rotation: None, time }));
    }

    /// A faulty or late message does not displace a good one, which goes stale in its own time.
    fn hear(&self, source: PoseSource, report: Result<Report, String>) {
        let kept = &mut self.heard().reports[source as usize];
        let is_better = match (&*kept, &report) {
            (Some(Ok(old)), Ok(new)) => new.time >= old.time || old.time > self.clock.now(),
            (Some(Ok(_)), Err(_)) => false,
            _ => true,
        };
        if is_better {
            *kept = Some(report);
            self.news.notify_one();
        }
    }

    #[cfg(tf2_msgs)]
    fn hear_transforms(&self, transforms: &[r2r::geometry_msgs::msg::TransformStamped], moving: bool) {
        use crate::ros::kit::frames::Transform;
        let frames = &mut self.heard().frames;
        for link in transforms {
            let Some(isometry) = convert::isometry(&link.transform) else { continue };
            let time = moving.then(|| self.clock.made_at(&link.header.stamp));
            frames.insert(&link.header.frame_id, &link.child_frame_id, Transform { isometry, time }, self.clock.now());
        }
        self.news.notify_one();
    }
}
