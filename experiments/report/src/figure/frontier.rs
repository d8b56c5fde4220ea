//! The Pareto frontier.

use super::Point;

/// The indexes of the points that no other beats on one axis while matching on the other, by rising `x`.
pub fn frontier(points: &[Point]) -> Vec<usize> {
    let beats = |a: &Point, b: &Point| a.x <= b.x && a.y <= b.y && a != b;
    let mut best: Vec<usize> = (0..points.len())
        .filter(|&index| !points.iter().any(|other| beats(other, &points[index])))
        .collect();
    best.sort_by(|&a, &b| points[a].x.total_cmp(&points[b].x));
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn beaten_points_are_left_out_and_ties_kept() {
        let points = [
            (3.0, 1.0),
            (1.0, 5.0),
            (1.0, 6.0),
            (2.0, 5.0),
            (3.0, 1.0),
            (4.0, 2.0),
        ];
        assert_eq!(frontier(&points.map(|(x, y)| Point { x, y })), [1, 0, 4]);
    }
}
