//! Improves a graph, and leaves in it all that the code generator needs to know.

mod facts;
mod floats;
mod liveness;
mod shape;
mod wrapping;

use crate::graph::Graph;

pub fn optimise(graph: &mut Graph) {
    shape::tidy(graph);
    shape::test_for_pairs_first(graph);
    liveness::find_pinned(graph);
    liveness::remove_dead_code(graph);
    if floats::unbox(graph) {
        liveness::remove_dead_code(graph);
    }
    if facts::find(graph) {
        shape::tidy(graph);
        liveness::remove_dead_code(graph);
    }
    wrapping::allow(graph);
}
