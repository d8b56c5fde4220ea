//! Places labels beside their points so that none covers another, or any point.

use super::geometry::{Pixel, Rect, Segment, cross};
use super::style::MARKER_RADIUS;

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub point: Pixel,
    pub width: i32,
    pub height: i32,
}

const CLEARANCE: i32 = MARKER_RADIUS + 4;
const DIRECTIONS: u32 = 24;
const PASSES: usize = 2;
/// A label that costs no more than this sits plainly beside its point.
const GOOD_ENOUGH: f64 = 40.0;
const LEFT_OUT: f64 = 1e6;

/// Costs, in pixels of distance from the point.
const COVERING_A_LINE: f64 = 200.0;
const LEADER_THROUGH_A_LABEL: f64 = 500.0;
const LEADER_THROUGH_A_POINT: f64 = 150.0;
const CROSSING_LEADERS: f64 = 90.0;
const NEAR_ANOTHER_POINT: f64 = 40.0;

struct Layout<'a> {
    labels: &'a [Label],
    lines: &'a [Segment],
    bounds: Rect,
    placed: Vec<Option<Rect>>,
}

/// A box within `bounds` for each label, clear of `lines` where that is cheap; `None` where no room is left.
pub fn place(labels: &[Label], lines: &[Segment], bounds: Rect) -> Vec<Option<Rect>> {
    let mut layout = Layout {
        labels,
        lines,
        bounds,
        placed: vec![None; labels.len()],
    };
    let neighbours = |index: usize| {
        let surroundings = Rect::around(labels[index].point, 150, 60);
        labels
            .iter()
            .filter(|other| surroundings.distance_to(other.point) == 0.0)
            .count()
    };
    let mut most_crowded_first: Vec<usize> = (0..labels.len()).collect();
    most_crowded_first.sort_by_key(|&index| std::cmp::Reverse(neighbours(index)));
    layout.place_anew(&most_crowded_first);
    for _ in 0..PASSES {
        for &index in &most_crowded_first {
            if layout.cost(index) > GOOD_ENOUGH {
                layout.give_first_choice(index);
            }
        }
    }
    layout.placed
}

impl Layout<'_> {
    fn place_anew(&mut self, order: &[usize]) {
        order.iter().for_each(|&index| self.placed[index] = None);
        for &index in order {
            self.placed[index] = self.cheapest(index);
        }
    }

    /// Lets a badly placed label choose before its neighbours, and keeps the outcome if it is better for all.
    fn give_first_choice(&mut self, index: usize) {
        let Label {
            point,
            width,
            height,
        } = self.labels[index];
        let wanted = Rect::around(point, width, 2 * height);
        let is_in_the_way = |&other: &usize| {
            other != index && self.placed[other].is_some_and(|rect| rect.overlaps(wanted))
        };
        let order: Vec<usize> = [index]
            .into_iter()
            .chain((0..self.labels.len()).filter(is_in_the_way))
            .collect();
        let total = |layout: &Self| {
            (0..layout.labels.len())
                .map(|index| layout.cost(index))
                .sum::<f64>()
        };
        let (earlier, earlier_total) = (self.placed.clone(), total(self));
        self.place_anew(&order);
        if total(self) >= earlier_total {
            self.placed = earlier;
        }
    }

    fn cost(&self, index: usize) -> f64 {
        self.placed[index].map_or(LEFT_OUT, |rect| {
            rect.distance_to(self.labels[index].point) + self.clutter(index, rect)
        })
    }

    fn cheapest(&self, index: usize) -> Option<Rect> {
        let Label {
            point,
            width,
            height,
        } = self.labels[index];
        let reach =
            (self.bounds.right - self.bounds.left).max(self.bounds.bottom - self.bounds.top);
        let (mut best, mut least) = (None, f64::INFINITY);
        for distance in (CLEARANCE + 2..reach).step_by(14).map(f64::from) {
            if distance >= least {
                break;
            }
            for direction in 0..DIRECTIONS {
                let angle = std::f64::consts::TAU * f64::from(direction) / f64::from(DIRECTIONS);
                // Rounded, since systems differ in a sine's last bit and the figures must not.
                let [sin, cos] =
                    [angle.sin(), angle.cos()].map(|share| (share * 1024.0).round() / 1024.0);
                // The side or corner that faces the point lies at this distance from it.
                let offset = |share: f64, size: i32| {
                    (share * distance + (2.0 * share).clamp(-1.0, 1.0) * f64::from(size) / 2.0)
                        .round() as i32
                };
                let centre = (point.0 + offset(cos, width), point.1 - offset(sin, height));
                let rect = Rect::around(centre, width / 2, height / 2);
                if self.is_free(rect) {
                    let cost = distance + 4.0 * sin.abs() + self.clutter(index, rect);
                    if cost < least {
                        (best, least) = (Some(rect), cost);
                    }
                }
            }
        }
        best
    }

    fn is_free(&self, rect: Rect) -> bool {
        self.bounds.holds(rect)
            && !self
                .placed
                .iter()
                .flatten()
                .any(|&other| rect.overlaps(other))
            && !self
                .labels
                .iter()
                .any(|label| rect.overlaps(Rect::around(label.point, CLEARANCE, CLEARANCE)))
    }

    fn clutter(&self, index: usize, rect: Rect) -> f64 {
        let point = self.labels[index].point;
        let leader = [point, rect.nearest_to(point)];
        let mut cost = COVERING_A_LINE
            * self
                .lines
                .iter()
                .filter(|&&line| rect.is_crossed_by(line))
                .count() as f64;
        let mut charge = |applies: bool, price: f64| cost += if applies { price } else { 0.0 };
        for (other, placed) in self
            .labels
            .iter()
            .zip(&self.placed)
            .filter(|(other, _)| other.point != point)
        {
            charge(
                Rect::around(other.point, MARKER_RADIUS, MARKER_RADIUS).is_crossed_by(leader),
                LEADER_THROUGH_A_POINT,
            );
            charge(
                rect.distance_to(other.point) < f64::from(2 * CLEARANCE),
                NEAR_ANOTHER_POINT,
            );
            if let Some(other_rect) = *placed {
                let other_leader = [other.point, other_rect.nearest_to(other.point)];
                charge(other_rect.is_crossed_by(leader), LEADER_THROUGH_A_LABEL);
                charge(rect.is_crossed_by(other_leader), LEADER_THROUGH_A_LABEL);
                charge(cross(leader, other_leader), CROSSING_LEADERS);
            }
        }
        cost
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOUNDS: Rect = Rect {
        left: 0,
        top: 0,
        right: 800,
        bottom: 650,
    };

    fn label(point: Pixel) -> Label {
        Label {
            point,
            width: 220,
            height: 30,
        }
    }

    #[test]
    fn crowded_labels_cover_nothing() {
        let one_spot = vec![label((20, 630)); 18];
        let cluster = (0..24)
            .map(|i| label((300 + i * 37 % 90, 300 + i * 53 % 70)))
            .collect();
        for labels in [one_spot, cluster] {
            let rects: Vec<Rect> = place(&labels, &[], BOUNDS)
                .into_iter()
                .map(Option::unwrap)
                .collect();
            for (index, &rect) in rects.iter().enumerate() {
                assert!(BOUNDS.holds(rect));
                assert!(rects[..index].iter().all(|&other| !rect.overlaps(other)));
                assert!(
                    labels
                        .iter()
                        .all(|label| rect.distance_to(label.point) > f64::from(MARKER_RADIUS))
                );
            }
        }
    }

    #[test]
    fn a_label_steps_off_a_line() {
        let line = [(0, 300), (800, 300)];
        assert!(
            place(&[label((400, 300))], &[], BOUNDS)[0]
                .unwrap()
                .is_crossed_by(line)
        );
        assert!(
            !place(&[label((400, 300))], &[line], BOUNDS)[0]
                .unwrap()
                .is_crossed_by(line)
        );
    }

    #[test]
    fn a_label_without_room_is_left_out() {
        assert_eq!(
            place(
                &[Label {
                    width: 900,
                    ..label((400, 300))
                }],
                &[],
                BOUNDS
            ),
            [None]
        );
    }
}
