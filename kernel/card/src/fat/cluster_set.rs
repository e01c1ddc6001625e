//! A set of clusters, which takes room only for each gap between them.

use alloc::collections::BTreeMap;
use core::ops::Range;

/// The end of each run, by its start. No two runs touch.
#[derive(Default)]
pub struct ClusterSet(BTreeMap<u32, u32>);

impl ClusterSet {
    pub fn overlaps(&self, run: &Range<u32>) -> bool {
        self.0.range(..run.end).next_back().is_some_and(|(_, &end)| run.start < end)
    }

    /// `run` must not overlap the set.
    pub fn add(&mut self, run: Range<u32>) {
        let end = self.0.remove(&run.end).unwrap_or(run.end);
        match self.0.range_mut(..run.start).next_back() {
            Some((_, earlier_end)) if *earlier_end == run.start => *earlier_end = end,
            _ => drop(self.0.insert(run.start, end)),
        }
    }
}
