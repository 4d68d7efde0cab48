//! FUNCTION RANDOM. A seed always gives the same series, so the generator (SplitMix64) must never change.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};

#[derive(Default)]
pub struct Random {
    state: Cell<Option<u64>>,
}

impl Random {
    /// A number from zero up to one. Without any seed, each run has a series of its own.
    pub fn next(&self, seed: Option<i64>) -> f64 {
        let state = seed.map(i64::unsigned_abs).or(self.state.get()).unwrap_or_else(|| RandomState::new().hash_one(0));
        let mut bits = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        self.state.set(Some(bits));
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }
}
