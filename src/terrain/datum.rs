//! Ties a graph's frame to the Earth.
//!
//! The frame is the east-north plane at the datum, with distances from the datum kept as they are along the ground.
//! It agrees with a local east-north-up frame to 3 cm at 20 km, and stretches no length by more than 0.04% at 300 km.

use nalgebra::{Matrix3, Vector3};

/// WGS 84: the radius of the equator, and the square of the eccentricity.
const EQUATOR: f64 = 6_378_137.0;
const ECCENTRICITY_2: f64 = 6.694_379_990_14e-3;

/// Where x = 0, y = 0 lies, in degrees on WGS 84. From there x points east and y north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Datum {
    pub(crate) lat: f64,
    pub(crate) lon: f64,
}

impl Datum {
    /// The origin at a latitude and a longitude.
    pub fn new(lat: f64, lon: f64) -> Self {
        Datum { lat, lon }
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        if self.lat.abs() <= 90.0 && self.lon.abs() <= 180.0 {
            return Ok(());
        }
        Err(format!("lat {}, lon {} is not on Earth; give degrees within 90 and 180", self.lat, self.lon))
    }

    /// A round figure amid some latitudes and longitudes, which may lie on both sides of the 180th meridian.
    pub(crate) fn amid(spots: impl Iterator<Item = (f64, f64)>) -> Option<Datum> {
        let mut spots = spots.peekable();
        let first = spots.peek()?.1;
        let near = |lon: f64, other: f64| lon - ((lon - other) / 360.0).round() * 360.0;
        let (low, high) = spots.fold(([f64::MAX; 2], [f64::MIN; 2]), |(low, high), (lat, lon)| {
            let lon = near(lon, first);
            ([low[0].min(lat), low[1].min(lon)], [high[0].max(lat), high[1].max(lon)])
        });
        let round = |degrees: f64| (degrees * 1e4).round() / 1e4;
        Some(Datum::new(round((low[0] + high[0]) / 2.0), round(near((low[1] + high[1]) / 2.0, 0.0))))
    }

    pub(crate) fn projection(&self) -> Projection {
        let ((sin_lat, cos_lat), (sin_lon, cos_lon)) =
            (self.lat.to_radians().sin_cos(), self.lon.to_radians().sin_cos());
        let east = Vector3::new(-sin_lon, cos_lon, 0.0);
        let up = Vector3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat);
        let radius = EQUATOR * (1.0 - ECCENTRICITY_2).sqrt() / (1.0 - ECCENTRICITY_2 * sin_lat * sin_lat);
        let axes = Matrix3::from_columns(&[east, up.cross(&east), up]);
        Projection { axes, centre: on_ellipsoid(self.lat, self.lon) - up * radius, radius }
    }
}

/// Converts between degrees and a datum's frame, by way of the sphere that best fits the Earth at the datum.
#[derive(Clone, Debug)]
pub(crate) struct Projection {
    /// East, north and up at the datum, in Earth-centred coordinates.
    axes: Matrix3<f64>,
    centre: Vector3<f64>,
    radius: f64,
}

impl Projection {
    /// Metres east and north.
    pub fn to_local(&self, lat: f64, lon: f64) -> (f64, f64) {
        let ray = self.axes.tr_mul(&(on_ellipsoid(lat, lon) - self.centre));
        let across = ray.xy().norm();
        let along_ground = self.radius * across.atan2(ray.z);
        if across > 0.0 { (ray.x / across * along_ground, ray.y / across * along_ground) } else { (along_ground, 0.0) }
    }

    /// Latitude and longitude.
    pub fn to_lat_lon(&self, x: f64, y: f64) -> (f64, f64) {
        let distance = x.hypot(y).max(f64::MIN_POSITIVE);
        let (sin, cos) = (distance / self.radius).sin_cos();
        let ray = self.axes * Vector3::new(x / distance * sin, y / distance * sin, cos);
        // Stretching the polar axis makes the ellipsoid a sphere, which the ray from `centre` leaves at `reach`.
        let stretch = Vector3::new(1.0, 1.0, 1.0 / (1.0 - ECCENTRICITY_2).sqrt());
        let (from, along) = (self.centre.component_mul(&stretch), ray.component_mul(&stretch));
        let (a, b, c) = (along.norm_squared(), from.dot(&along), from.norm_squared() - EQUATOR * EQUATOR);
        let reach = ((b * b - a * c).sqrt() - b) / a;
        let spot = self.centre + ray * reach;
        (spot.z.atan2(spot.xy().norm() * (1.0 - ECCENTRICITY_2)).to_degrees(), spot.y.atan2(spot.x).to_degrees())
    }
}

fn on_ellipsoid(lat: f64, lon: f64) -> Vector3<f64> {
    let ((sin_lat, cos_lat), (sin_lon, cos_lon)) = (lat.to_radians().sin_cos(), lon.to_radians().sin_cos());
    let normal = EQUATOR / (1.0 - ECCENTRICITY_2 * sin_lat * sin_lat).sqrt();
    Vector3::new(cos_lat * cos_lon, cos_lat * sin_lon, (1.0 - ECCENTRICITY_2) * sin_lat) * normal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_degree_is_as_long_as_on_the_ellipsoid() {
        // At 45 degrees, one degree of latitude is 111,131.8 m, and one of longitude 78,846.8 m.
        let projection = Datum::new(45.0, 7.0).projection();
        let north = projection.to_local(45.5, 7.0).1 - projection.to_local(44.5, 7.0).1;
        assert!((north - 111_131.8).abs() < 1.0, "{north}");
        assert!((projection.to_local(45.0, 7.01).0 - 788.468).abs() < 0.01);
    }

    #[test]
    fn degrees_survive_the_way_there_and_back() {
        for (datum, spot) in [((42.5, 1.5), (44.0, -2.0)), ((-17.0, 179.9), (-16.5, -179.5)), ((0.0, 0.0), (0.0, 0.0))]
        {
            let projection = Datum::new(datum.0, datum.1).projection();
            let (x, y) = projection.to_local(spot.0, spot.1);
            let (lat, lon) = projection.to_lat_lon(x, y);
            assert!((lat - spot.0).abs() < 1e-10 && (lon - spot.1).abs() < 1e-10, "{lat} {lon}");
        }
    }

    #[test]
    fn the_middle_of_fiji_is_not_in_africa() {
        assert_eq!(Datum::amid([(-17.0, 179.0), (-16.0, -178.0)].into_iter()), Some(Datum::new(-16.5, -179.5)));
    }
}
