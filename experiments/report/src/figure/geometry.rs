//! Boxes and line segments on the canvas.

/// Across and down from the top left corner.
pub type Pixel = (i32, i32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub fn around((x, y): Pixel, half_width: i32, half_height: i32) -> Self {
        Self {
            left: x - half_width,
            top: y - half_height,
            right: x + half_width,
            bottom: y + half_height,
        }
    }

    pub fn centre(self) -> Pixel {
        ((self.left + self.right) / 2, (self.top + self.bottom) / 2)
    }

    pub fn nearest_to(self, (x, y): Pixel) -> Pixel {
        (
            x.clamp(self.left, self.right),
            y.clamp(self.top, self.bottom),
        )
    }

    pub fn distance_to(self, point: Pixel) -> f64 {
        let near = self.nearest_to(point);
        f64::from(near.0 - point.0).hypot(f64::from(near.1 - point.1))
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn holds(self, other: Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }

    pub fn is_crossed_by(self, segment: Segment) -> bool {
        let [a, b] = segment;
        let bounds = Self {
            left: a.0.min(b.0),
            top: a.1.min(b.1),
            right: a.0.max(b.0),
            bottom: a.1.max(b.1),
        };
        self.overlaps(bounds) && {
            let corners = [
                (self.left, self.top),
                (self.right, self.top),
                (self.left, self.bottom),
                (self.right, self.bottom),
            ];
            let sides = corners.map(|corner| side(segment, corner));
            sides.contains(&1) && sides.contains(&-1)
        }
    }
}

pub type Segment = [Pixel; 2];

fn side([a, b]: Segment, point: Pixel) -> i32 {
    ((b.0 - a.0) * (point.1 - a.1) - (b.1 - a.1) * (point.0 - a.0)).signum()
}

pub fn cross(a: Segment, b: Segment) -> bool {
    side(a, b[0]) * side(a, b[1]) < 0 && side(b, a[0]) * side(b, a[1]) < 0
}
