//! Where the vehicle is, from TF or one of the pose topics, in whichever frame is asked for.

mod sources;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use nalgebra::{Isometry3, UnitQuaternion, Vector3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use tokio::sync::Notify;

use super::frames::Frames;
use super::{Clock, Failure, Ros};
use crate::terrain::{Datum, Point};

/// In order of preference.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PoseSource {
    Auto,
    Tf,
    Pose,
    Odom,
    Fix,
    AmclPose,
}

/// Parameters of every node that needs the pose; `#[serde(flatten)]` them into the node's own.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct PoseSettings {
    /// Where the vehicle's pose comes from: tf, pose, odom, fix or amcl_pose; auto takes the first of them that works.
    pub pose_source: PoseSource,
    /// The vehicle's frame in TF.
    pub base_frame: String,
    /// Seconds after which a pose or a transform is stale. AMCL is silent at rest, so amcl_pose never is.
    #[schemars(range(min = 0.01))]
    pub pose_timeout: f64,
}

impl Default for PoseSettings {
    fn default() -> Self {
        PoseSettings { pose_source: PoseSource::Auto, base_frame: "base_link".into(), pose_timeout: 3.0 }
    }
}

/// A finite, fresh pose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sighting {
    pub point: Point,
    /// Radians anticlockwise from x. A satellite fix has none.
    pub heading: Option<f64>,
    /// When the vehicle was there, in ROS time.
    pub time: f64,
}

/// The last usable message of one topic. For a satellite fix, the point is a latitude, a longitude and a height.
struct Report {
    frame: String,
    point: Point,
    rotation: Option<UnitQuaternion<f64>>,
    time: f64,
}

#[derive(Default)]
struct Heard {
    frames: Frames,
    /// By source: the report, or what was wrong with all messages so far.
    reports: [Option<Result<Report, String>>; 6],
    /// Whether a source that speaks at rest has worked. Once it has, its silence is not made up for by AMCL's last word.
    has_live_source: bool,
}

/// Listens on the spinning thread, and keeps only the newest of everything.
#[derive(Clone)]
pub(crate) struct Locator {
    heard: Arc<Mutex<Heard>>,
    news: Arc<Notify>,
    clock: Clock,
}

impl Locator {
    pub fn new(ros: &mut Ros) -> Result<Locator, Failure> {
        let locator = Locator { heard: Arc::default(), news: Arc::default(), clock: ros.clock.clone() };
        sources::listen(ros, &locator)?;
        Ok(locator)
    }

    /// Completes when a pose or a transform has arrived since it last did. For one `select!` loop.
    pub async fn changed(&self) {
        self.news.notified().await;
    }

    fn heard(&self) -> MutexGuard<'_, Heard> {
        self.heard.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What takes points from the frame `source` into `target`. An empty `source` is `target` itself.
    pub fn transform(&self, settings: &PoseSettings, target: &str, source: &str) -> Result<Isometry3<f64>, String> {
        // Locked before the clock is read, or a transform could arrive in between and seem to lie in the future.
        let heard = self.heard();
        Question { settings, frame: target, datum: None, now: self.clock.now() }.transform(&heard, source)
    }

    /// The vehicle's pose in `frame`, or why there is none. `datum` places satellite fixes in that frame.
    pub fn locate(&self, settings: &PoseSettings, frame: &str, datum: Option<Datum>) -> Result<Sighting, String> {
        use PoseSource::{AmclPose, Auto, Fix, Odom, Pose, Tf};
        let mut heard = self.heard();
        let question = Question { settings, frame, datum, now: self.clock.now() };
        let sources = match settings.pose_source {
            Auto if heard.has_live_source => &[Tf, Pose, Odom, Fix][..],
            Auto => &[Tf, Pose, Odom, Fix, AmclPose],
            _ => &[settings.pose_source],
        };
        let mut faults = Vec::new();
        for &source in sources {
            match question.answer(&heard, source) {
                Some(Ok(sighting)) => {
                    heard.has_live_source |= source != AmclPose;
                    return Ok(sighting);
                }
                Some(Err(fault)) => faults.push(fault),
                None => {}
            }
        }
        if faults.len() == usize::from(sources.contains(&Tf)) && settings.pose_source != Tf {
            let topics: Vec<_> = sources.iter().filter_map(|source| source.topic()).collect();
            faults.push(format!("nothing has arrived on {}", topics.join(", ")));
        }
        Err(faults.join("; "))
    }
}

struct Question<'a> {
    settings: &'a PoseSettings,
    frame: &'a str,
    datum: Option<Datum>,
    now: f64,
}

impl Question<'_> {
    /// None if the source's topic has been silent.
    fn answer(&self, heard: &Heard, source: PoseSource) -> Option<Result<Sighting, String>> {
        let Some(topic) = source.topic() else { return Some(self.by_tf(heard)) };
        let report = heard.reports[source as usize].as_ref()?.as_ref().map_err(String::clone);
        Some(
            report
                .and_then(|report| self.by_report(heard, source, report))
                .map_err(|fault| format!("on {topic}, {fault}")),
        )
    }

    fn by_tf(&self, heard: &Heard) -> Result<Sighting, String> {
        let base = &self.settings.base_frame;
        let time = heard.frames.lookup(self.frame, base)?.time.unwrap_or(self.now);
        let isometry = self.transform(heard, base)?;
        Ok(Sighting { point: isometry * Point::origin(), heading: Some(heading(isometry.rotation)), time })
    }

    fn by_report(&self, heard: &Heard, source: PoseSource, report: &Report) -> Result<Sighting, String> {
        let time = if source == PoseSource::AmclPose { self.now } else { report.time };
        self.check_age("the pose", time)?;
        if source == PoseSource::Fix {
            let datum = self.datum.ok_or("a satellite fix cannot be placed, since the graph has no datum")?;
            let (x, y) = datum.projection().to_local(report.point.x, report.point.y);
            return Ok(Sighting { point: Point::new(x, y, 0.0), heading: None, time });
        }
        let isometry = self.transform(heard, &report.frame)?;
        let heading = report.rotation.map(|rotation| heading(isometry.rotation * rotation));
        Ok(Sighting { point: isometry * report.point, heading, time })
    }

    fn transform(&self, heard: &Heard, source: &str) -> Result<Isometry3<f64>, String> {
        let found = heard.frames.lookup(self.frame, if source.is_empty() { self.frame } else { source })?;
        let what = format!("the transform from the frame {source:?} to {:?}", self.frame);
        found.time.map_or(Ok(()), |time| self.check_age(&what, time))?;
        Ok(found.isometry)
    }

    fn check_age(&self, what: &str, time: f64) -> Result<(), String> {
        match self.now - time {
            age if age > 1e8 => Err(format!("{what} is stamped years ago; is use_sim_time set alike everywhere?")),
            age if age > self.settings.pose_timeout => {
                Err(format!("{what} is stale: older than pose_timeout, {} s", self.settings.pose_timeout))
            }
            age if age < 0.0 => Err(format!("{what} dates from before the clock jumped back")),
            _ => Ok(()),
        }
    }
}

fn heading(rotation: UnitQuaternion<f64>) -> f64 {
    let forward = rotation * Vector3::x();
    forward.y.atan2(forward.x)
}
