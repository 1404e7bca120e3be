//! Points, curves and outlines in the plane, in pixels. The y axis points down.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Point {
    pub(super) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Not `hypot`, whose last digit may differ between platforms.
    pub(super) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub(super) fn unit(self) -> Self {
        self * (1.0 / self.length())
    }

    /// A quarter turn anticlockwise, as the screen shows it.
    pub(super) fn turned(self) -> Self {
        Self::new(self.y, -self.x)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
pub(super) struct Curve(pub(super) [Point; 4]);

impl Curve {
    pub(super) fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], u) = (self.0, 1.0 - t);
        a * (u * u * u) + b * (3.0 * u * u * t) + c * (3.0 * u * t * t) + d * (t * t * t)
    }

    pub(super) fn reversed(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([d, c, b, a])
    }

    /// Points along it, at most `step` apart on average.
    pub(super) fn points(self, step: f64) -> impl Iterator<Item = Point> {
        let length: f64 = self.0.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        let steps = (length / step) as u32 + 1;
        (0..=steps).map(move |step| self.at(f64::from(step) / f64::from(steps)))
    }
}

/// The points within `radius` of a rectangle: a circle, a pill, or with no radius a box.
#[derive(Clone, Copy, Default)]
pub(super) struct Contour {
    pub(super) centre: Point,
    /// Half the width and height of the rectangle.
    pub(super) core: Point,
    pub(super) radius: f64,
}

impl Contour {
    pub(super) fn of_box(centre: Point, core: Point) -> Self {
        Self { centre, core, radius: 0.0 }
    }

    /// Half its width and height.
    pub(super) fn reach(self) -> Point {
        self.core + Point::new(self.radius, self.radius)
    }

    /// At most 0 within it.
    pub(super) fn distance_to(self, point: Point) -> f64 {
        let Point { x, y } = point - self.centre;
        let beyond = Point::new((x.abs() - self.core.x).max(0.0), (y.abs() - self.core.y).max(0.0));
        beyond.length() - self.radius
    }

    /// For a circle or a pill, the point of the rim that is nearest to one outside, and the
    /// outward direction there.
    pub(super) fn rim_toward(self, point: Point) -> (Point, Point) {
        let along = (point.x - self.centre.x).clamp(-self.core.x, self.core.x);
        let hub = self.centre + Point::new(along, 0.0);
        let outward = (point - hub).unit();
        (hub + outward * self.radius, outward)
    }
}
