//! Arranges a directed graph in layers, after Sugiyama.
//!
//! An edge that closes a cycle is turned round, so that all lead to later layers. One that crosses a layer gets a
//! *waypoint* there, which keeps it clear of the nodes. Sweeps then move every point towards its neighbours.

use std::collections::BTreeMap;

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{DfsEvent, depth_first_search};

const SWEEPS: usize = 5;
/// The rows that a waypoint takes. A node takes one.
const WAYPOINT: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Point {
    pub layer: usize,
    pub row: f64,
}

pub struct Layout {
    pub nodes: BTreeMap<usize, Point>,
    /// For each edge, from its end in the earlier layer to the other.
    pub routes: Vec<Vec<Point>>,
}

pub fn arrange(edges: &[(usize, usize)]) -> Layout {
    let order = reverse_postorder(edges);
    let position = BTreeMap::from_iter(order.iter().enumerate().map(|(position, &node)| (node, position)));
    let forward =
        Vec::from_iter(edges.iter().map(|(a, b)| (position[a].min(position[b]), position[a].max(position[b]))));
    let mut points = vec![Point { layer: 0, row: 0.0 }; order.len()];
    let mut sorted = forward.clone();
    sorted.sort_unstable();
    for &(from, to) in sorted.iter().filter(|(from, to)| from != to) {
        points[to].layer = points[to].layer.max(points[from].layer + 1);
    }

    // A program that nothing calls stands just before its nearest callee, which saves long lines.
    for callees in sorted.chunk_by(|a, b| a.0 == b.0) {
        let nearest = callees.iter().filter(|(from, to)| from != to).map(|&(_, to)| points[to].layer).min();
        if let Some(nearest) = nearest.filter(|_| points[callees[0].0].layer == 0) {
            points[callees[0].0].layer = nearest - 1;
        }
    }

    let mut routes = Vec::new();
    for &(from, to) in &forward {
        let (first, crossed) = (points.len(), points[from].layer + 1..points[to].layer);
        points.extend(crossed.map(|layer| Point { layer, row: 0.0 }));
        routes.push(Vec::from_iter([from].into_iter().chain(first..points.len()).chain((from != to).then_some(to))));
    }
    let (mut before, mut after) = (vec![Vec::new(); points.len()], vec![Vec::new(); points.len()]);
    for pair in routes.iter().flat_map(|route| route.windows(2)) {
        after[pair[0]].push(pair[1]);
        before[pair[1]].push(pair[0]);
    }
    let mut layers = vec![Vec::new(); points.iter().map(|point| point.layer + 1).max().unwrap_or(0)];
    points.iter().enumerate().for_each(|(index, point)| layers[point.layer].push(index));
    let size = |point: usize| if point < order.len() { 1.0 } else { WAYPOINT };
    for _ in 0..SWEEPS {
        layers.iter_mut().for_each(|layer| settle(layer, &before, size, &mut points));
        layers.iter_mut().rev().for_each(|layer| settle(layer, &after, size, &mut points));
    }
    let top = points.iter().map(|point| point.row).fold(f64::MAX, f64::min);
    let at = |point: usize| Point { row: points[point].row - top, ..points[point] };
    Layout {
        nodes: position.into_iter().map(|(node, position)| (node, at(position))).collect(),
        routes: routes.into_iter().map(|route| route.into_iter().map(at).collect()).collect(),
    }
}

/// Callers come before their callees, but for cycles, and siblings keep their order.
fn reverse_postorder(edges: &[(usize, usize)]) -> Vec<usize> {
    let graph = DiGraphMap::<usize, ()>::from_edges(edges.iter().rev());
    let mut starts = Vec::from_iter(graph.nodes());
    let is_called = |node: usize| graph.neighbors_directed(node, petgraph::Incoming).any(|caller| caller != node);
    starts.sort_by_key(|&node| if is_called(node) { (true, node) } else { (false, usize::MAX - node) });
    let mut order = Vec::new();
    depth_first_search(&graph, starts, |event| {
        order.extend(if let DfsEvent::Finish(node, _) = event { Some(node) } else { None })
    });
    order.reverse();
    order
}

/// Puts each point of a layer as near to the mean of its neighbours as it can be without overlapping another.
fn settle(layer: &mut [usize], neighbours: &[Vec<usize>], size: impl Fn(usize) -> f64, points: &mut [Point]) {
    for &point in layer.iter().filter(|&&point| !neighbours[point].is_empty()) {
        points[point].row =
            neighbours[point].iter().map(|&it| points[it].row).sum::<f64>() / neighbours[point].len() as f64;
    }
    layer.sort_by(|&a, &b| points[a].row.total_cmp(&points[b].row));
    // Points that would overlap join in a block, which lies at the mean of where they would have it.
    let (mut blocks, mut offsets, mut end) = (Vec::<(f64, usize)>::new(), Vec::new(), 0.0);
    for &point in layer.iter() {
        let offset = end + size(point) / 2.0;
        let (mut sum, mut count) = (points[point].row - offset, 1);
        while let Some(block) = blocks.pop_if(|block| block.0 / block.1 as f64 > sum / count as f64) {
            (sum, count) = (sum + block.0, count + block.1);
        }
        blocks.push((sum, count));
        offsets.push(offset);
        end += size(point);
    }
    let shifts = blocks.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((&point, offset), shift) in layer.iter().zip(offsets).zip(shifts) {
        points[point].row = offset + shift;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_nodes_overlap_and_every_route_joins_its_ends() {
        let mut random = fastrand::Rng::with_seed(6);
        for size in [2, 3, 10, 300] {
            let edges = Vec::from_iter((0..2 * size).map(|_| (random.usize(..size), random.usize(..size))));
            let Layout { nodes, routes } = arrange(&edges);
            for (a, b) in nodes.iter().flat_map(|a| nodes.range(a.0 + 1..).map(move |b| (a.1, b.1))) {
                assert!(a.layer != b.layer || (a.row - b.row).abs() > 0.999);
            }
            for ((from, to), route) in edges.iter().zip(routes) {
                let (from, to) = (nodes[from].layer, nodes[to].layer);
                assert!(route.iter().map(|point| point.layer).eq(from.min(to)..=from.max(to)));
            }
        }
    }
}
