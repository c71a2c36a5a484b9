//! Which part of the map a picture shows, and at what scale.

use nalgebra::{Point2, Vector2};

use crate::terrain::Point;

pub(super) type Pixel = Point2<f64>;

pub(super) const MARGIN: f64 = 48.0;
const WIDTH: f64 = 1000.0;
const HEIGHTS: (f64, f64) = (200.0, 900.0);

pub(super) struct View {
    pub width: f64,
    pub height: f64,
    centre: Point2<f64>,
    pixels_per_metre: f64,
}

fn bounds(points: impl Iterator<Item = Point>) -> Option<(Point2<f64>, Point2<f64>)> {
    let finite = points.map(|point| point.xy()).filter(|point| point.x.is_finite() && point.y.is_finite());
    finite.map(|point| (point, point)).reduce(|(low, high), (point, _)| (low.inf(&point), high.sup(&point)))
}

impl View {
    /// Shows the `whole` map and what is `drawn` on it; only the latter, if there is any and the map `is_large`.
    pub fn new(whole: impl Iterator<Item = Point>, drawn: impl Iterator<Item = Point> + Clone, is_large: bool) -> View {
        let cropped = bounds(drawn.clone()).filter(|(low, high)| is_large && low != high);
        let (low, high) = cropped.or_else(|| bounds(whole.chain(drawn))).unwrap_or_default();
        let size = (high - low).sup(&Vector2::repeat(1.0));
        let pixels_per_metre = ((WIDTH - 2.0 * MARGIN) / size.x).min((HEIGHTS.1 - 2.0 * MARGIN) / size.y);
        let height = (size.y * pixels_per_metre + 2.0 * MARGIN).round().max(HEIGHTS.0);
        View { width: WIDTH, height, centre: nalgebra::center(&low, &high), pixels_per_metre }
    }

    pub fn pixel(&self, point: &Point) -> Pixel {
        let offset = (point.xy() - self.centre) * self.pixels_per_metre;
        Pixel::new(self.width / 2.0 + offset.x, self.height / 2.0 - offset.y)
    }

    /// Path data for a line, without details of less than a pixel. It is empty for a line out of sight.
    pub fn path(&self, points: &[Point]) -> String {
        let Some((low, high)) = bounds(points.iter().copied()) else { return String::new() };
        let [low, high] = [low, high].map(|corner| self.pixel(&Point::new(corner.x, corner.y, 0.0)));
        if high.x < 0.0 || low.x > self.width || low.y < 0.0 || high.y > self.height {
            return String::new();
        }
        let (mut path, mut last) = (String::new(), None::<Pixel>);
        for (index, at) in points.iter().map(|point| self.pixel(point)).enumerate() {
            if last.is_none_or(|last| (at - last).norm() >= 1.0) || index + 1 == points.len() {
                path += &format!("{}{:.1} {:.1}", if last.is_some() { 'L' } else { 'M' }, at.x, at.y);
                last = Some(at);
            }
        }
        path
    }

    /// A round length, in pixels and in words.
    pub fn scale_bar(&self) -> (f64, String) {
        let most = 160.0 / self.pixels_per_metre;
        let decade = 10f64.powf(most.log10().floor());
        let metres = [5.0, 2.0].map(|digit| digit * decade).into_iter().find(|&round| round <= most).unwrap_or(decade);
        let words = if metres < 1000.0 { format!("{} m", metres as f32) } else { format!("{} km", metres / 1000.0) };
        (metres * self.pixels_per_metre, words)
    }
}
