//! The clusters of one file, in order, kept as runs so that neighbours move in one transfer.

use super::cluster_set::ClusterSet;
use alloc::{rc::Rc, vec::Vec};
use core::{cell::RefCell, ops::Range};

/// A chain whose clusters the volume gives to nobody else for as long as it lives.
pub type Held = Rc<RefCell<Chain>>;

#[derive(Default)]
pub struct Chain {
    runs: Vec<Run>,
    /// All runs but the last. It keeps `contains` quick however scattered the file is.
    earlier_runs: ClusterSet,
}

struct Run {
    /// How many clusters of the chain come before this run.
    position: usize,
    clusters: Range<u32>,
}

impl Chain {
    pub fn len(&self) -> usize {
        self.runs.last().map_or(0, |run| run.position + run.clusters.len())
    }

    pub fn first(&self) -> Option<u32> {
        self.runs.first().map(|run| run.clusters.start)
    }

    pub fn last(&self) -> Option<u32> {
        self.runs.last().map(|run| run.clusters.end - 1)
    }

    pub fn runs(&self) -> impl Iterator<Item = Range<u32>> {
        self.runs.iter().map(|run| run.clusters.clone())
    }

    pub fn clusters(&self) -> impl Iterator<Item = u32> {
        self.runs().flatten()
    }

    /// The cluster at `position`, which must exist, and those that follow it without a gap.
    pub fn run_from(&self, position: usize) -> Range<u32> {
        let run = &self.runs[self.runs.partition_point(|run| run.position <= position) - 1];
        run.clusters.start + (position - run.position) as u32..run.clusters.end
    }

    pub fn contains(&self, cluster: u32) -> bool {
        self.runs.last().is_some_and(|run| run.clusters.contains(&cluster))
            || self.earlier_runs.overlaps(&(cluster..cluster + 1))
    }

    pub fn push(&mut self, cluster: u32) {
        if let Some(last) = self.runs.last_mut() {
            if last.clusters.end == cluster {
                last.clusters.end += 1;
                return;
            }
            self.earlier_runs.add(last.clusters.clone());
        }
        self.runs.push(Run { position: self.len(), clusters: cluster..cluster + 1 });
    }
}
