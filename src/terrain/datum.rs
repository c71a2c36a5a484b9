//! Ties a graph's frame to the Earth.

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
}
