//! Walks over control flow and other graphs.

use crate::{BlockId, Function};

/// The blocks that control can reach, each before those that it dominates.
pub fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let Some((entry, block)) = function.blocks.iter().next() else { return Vec::new() };
    let mut seen = vec![false; function.blocks.len()];
    let mut order = Vec::new();
    let mut stack = vec![(entry, block.exit.successors())];
    seen[0] = true;
    while let Some((block, successors)) = stack.last_mut() {
        match successors.pop() {
            Some(next) if !std::mem::replace(&mut seen[next.into_raw().into_u32() as usize], true) => {
                stack.push((next, function.blocks[next].exit.successors()));
            }
            Some(_) => {}
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}

/// For each node of a graph, whether a path leads from it back to it.
pub fn cyclic_nodes(successors: &[Vec<usize>]) -> Vec<bool> {
    let mut graph = petgraph::graph::DiGraph::<(), ()>::new();
    let nodes: Vec<_> = successors.iter().map(|_| graph.add_node(())).collect();
    let mut cyclic = vec![false; successors.len()];
    for (from, targets) in successors.iter().enumerate() {
        cyclic[from] = targets.contains(&from);
        graph.extend_with_edges(targets.iter().map(|&to| (nodes[from], nodes[to])));
    }
    for component in petgraph::algo::kosaraju_scc(&graph).iter().filter(|component| component.len() > 1) {
        component.iter().for_each(|node| cyclic[node.index()] = true);
    }
    cyclic
}
