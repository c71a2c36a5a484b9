//! The motion of a differential-drive vehicle on flat ground.

use nalgebra::{Isometry2, Vector2};

/// Where a vehicle is and which way it faces: the transform from its own frame (x ahead, y left) to the map's.
pub(crate) type Pose = Isometry2<f64>;

/// What a vehicle is told to do. The default is to stand still.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Command {
    /// Forward, in m/s.
    pub(crate) speed: f64,
    /// To the left, in rad/s.
    pub(crate) turn_rate: f64,
}

impl Command {
    /// The pose after obeying this for `seconds`. The arc is exact, so long steps lose no accuracy.
    pub(crate) fn applied(self, pose: Pose, seconds: f64) -> Pose {
        let (distance, turn) = (self.speed * seconds, self.turn_rate * seconds);
        if !(distance.is_finite() && turn.is_finite()) {
            return pose;
        }
        let half = turn / 2.0;
        let chord = if half.abs() < 1e-9 { distance } else { distance * half.sin() / half };
        let mut moved = pose * Pose::new(chord * Vector2::new(half.cos(), half.sin()), turn);
        moved.rotation.renormalize();
        moved
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn a_quarter_circle_takes_one_step() {
        // pi m/s at pi/2 rad/s is a circle of radius 2. From (1, 1) facing north, a quarter ends at (-1, 3).
        let start = Pose::new(Vector2::new(1.0, 1.0), FRAC_PI_2);
        let end = Command { speed: 2.0 * FRAC_PI_2, turn_rate: FRAC_PI_2 }.applied(start, 1.0);
        assert!((end.translation.vector - Vector2::new(-1.0, 3.0)).norm() < 1e-9);
        assert!((end.rotation.cos_angle() + 1.0).abs() < 1e-9);
    }

    #[test]
    fn a_command_that_is_not_a_number_moves_nothing() {
        assert_eq!(Command { speed: f64::NAN, turn_rate: 0.0 }.applied(Pose::identity(), 1.0), Pose::identity());
    }
}
