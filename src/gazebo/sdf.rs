//! Writes a scene as an SDF world, from the templates in `gazebo/`.

use nalgebra::{Isometry2, Point2, Vector2};

use super::scene::{Scene, Slab};

/// Metres.
const BARRIER_HEIGHT: f64 = 1.0;
const PAINT_THICKNESS: f64 = 0.01;
const GROUND_MARGIN: f64 = 20.0;
const HALF_WHEEL_SEPARATION: f64 = 0.31;

/// The Gazebo that a world is for. The two differ in their plugins and in what they call a lidar.
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(super) enum Simulator {
    Harmonic,
    Classic,
}

/// The whole file.
pub(super) fn world(scene: &Scene, simulator: Simulator) -> String {
    let (world_plugins, rover_plugins, lidar) = match simulator {
        Simulator::Harmonic => (
            include_str!("../../gazebo/harmonic/world.sdf"),
            include_str!("../../gazebo/harmonic/rover.sdf"),
            "gpu_lidar",
        ),
        Simulator::Classic => ("", include_str!("../../gazebo/classic/rover.sdf"), "ray"),
    };
    let wheel = |side, y: f64| fill(include_str!("../../gazebo/wheel.sdf"), &[("side", side), ("y", &y.to_string())]);
    let rover = fill(
        include_str!("../../gazebo/rover.sdf"),
        &[
            ("pose", &pose(scene.rover, 0.0)),
            ("lidar", lidar),
            ("wheels", &(wheel("left", HALF_WHEEL_SEPARATION) + &wheel("right", -HALF_WHEEL_SEPARATION))),
            ("plugins", &fill(rover_plugins, &[("frame", &quick_xml::escape::escape(&scene.frame))])),
        ],
    );
    let models = [ground(scene), roads(scene), waypoints(scene), barriers(scene), rover].concat();
    fill(include_str!("../../gazebo/world.sdf"), &[("plugins", world_plugins), ("models", &models)])
}

/// Replaces each `{name}` in turn. A user's text must come last, so that braces in it stay as they are.
fn fill(template: &str, values: &[(&str, &str)]) -> String {
    values.iter().fold(template.to_owned(), |text, (name, value)| text.replace(&format!("{{{name}}}"), value))
}

fn ground(scene: &Scene) -> String {
    let start = scene.rover.translation.vector;
    let (low, high) = scene.roads.iter().fold((start, start), |(low, high), road| {
        let (middle, reach) = (road.pose.translation.vector, Vector2::repeat(road.size.x / 2.0));
        (low.inf(&(middle - reach)), high.sup(&(middle + reach)))
    });
    let size = (high - low).add_scalar(2.0 * GROUND_MARGIN);
    let plane = format!("<plane><normal>0 0 1</normal><size>{:.0} {:.0}</size></plane>", size.x, size.y);
    let middle = pose(Isometry2::new((low + high) / 2.0, 0.0), 0.0);
    fixed("ground", &middle, solid(&plane, "0.45 0.55 0.35"))
}

/// Roads are paint: they give the wheels no edge to catch on.
fn roads(scene: &Scene) -> String {
    let paint = |(index, road): (usize, &Slab)| {
        visual(index, &pose(road.pose, 0.0), &cuboid(road, PAINT_THICKNESS), "0.3 0.3 0.32")
    };
    fixed("roads", ORIGIN, scene.roads.iter().enumerate().map(paint).collect())
}

/// Flat discs, since Harmonic's lidar sees whatever is drawn.
fn waypoints(scene: &Scene) -> String {
    let disc = format!("<cylinder><radius>0.6</radius><length>{}</length></cylinder>", 2.0 * PAINT_THICKNESS);
    let paint = |(index, at): (usize, &Point2<f64>)| {
        visual(index, &pose(Isometry2::new(at.coords, 0.0), 0.0), &disc, "0.1 0.4 0.9")
    };
    fixed("waypoints", ORIGIN, scene.waypoints.iter().enumerate().map(paint).collect())
}

fn barriers(scene: &Scene) -> String {
    let model = |(index, barrier): (usize, &Slab)| {
        let body = solid(&cuboid(barrier, BARRIER_HEIGHT), "0.85 0.1 0.1");
        fixed(&format!("barrier_{index}"), &pose(barrier.pose, BARRIER_HEIGHT / 2.0), body)
    };
    scene.barriers.iter().enumerate().map(model).collect()
}

const ORIGIN: &str = "0 0 0 0 0 0";

fn pose(pose: Isometry2<f64>, z: f64) -> String {
    format!("{:.3} {:.3} {z} 0 0 {:.5}", pose.translation.x, pose.translation.y, pose.rotation.angle())
}

fn cuboid(slab: &Slab, height: f64) -> String {
    format!("<box><size>{:.3} {:.3} {height}</size></box>", slab.size.x, slab.size.y)
}

fn visual(index: usize, pose: &str, shape: &str, colour: &str) -> String {
    format!(
        "  <visual name=\"visual_{index}\"><pose>{pose}</pose><geometry>{shape}</geometry>\
         <material><ambient>{colour} 1</ambient><diffuse>{colour} 1</diffuse></material></visual>\n"
    )
}

fn solid(shape: &str, colour: &str) -> String {
    format!("  <collision name=\"collision\"><geometry>{shape}</geometry></collision>\n")
        + &visual(0, ORIGIN, shape, colour)
}

fn fixed(name: &str, pose: &str, parts: String) -> String {
    format!(
        "<model name=\"{name}\"><static>true</static><pose>{pose}</pose><link name=\"link\">\n{parts}</link></model>\n"
    )
}
