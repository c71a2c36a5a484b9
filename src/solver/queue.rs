//! Priority queues. Both give the least key first, and among equal keys the least item.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::NONE;

#[derive(Default)]
pub(super) struct Queue(BinaryHeap<Reverse<u128>>);

impl Queue {
    #[inline]
    pub fn push(&mut self, key: i64, item: usize) {
        self.0.push(Reverse((key as u128) << 64 | item as u128));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(i64, usize)> {
        self.0.pop().map(|Reverse(entry)| ((entry >> 64) as i64, entry as usize))
    }

    #[inline]
    fn least_key(&self) -> Option<i64> {
        self.0.peek().map(|Reverse(entry)| (entry >> 64) as i64)
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// For keys that never fall below the last one taken: a ring of buckets so narrow that most hold one entry, which
/// then needs no comparing. Crowded buckets, and keys beyond the ring, go through a heap.
#[derive(Default)]
pub(super) struct Calendar {
    /// A key's bucket is the key shifted by this.
    shift: u32,
    today: u64,
    /// By place in the ring: its newest entry, and a bit for whether it has any.
    newest: Vec<u32>,
    occupied: Vec<u64>,
    in_ring: usize,
    /// Each with the one before it in its bucket. Entries that were taken form a list from `spare`.
    entries: Vec<(i64, u32, u32)>,
    spare: u32,
    heap: Queue,
}

impl Calendar {
    /// Empties it, to hold about `size` entries at a time whose keys lie about `stride` ahead.
    pub fn reset(&mut self, size: usize, stride: i64) {
        let places = if size < 16 { 0 } else { (32 * size).next_power_of_two() };
        self.shift = (stride as u64 / (2 * size as u64 + 1)).max(1).ilog2();
        self.newest.resize(places, NONE);
        self.occupied.clear();
        self.occupied.resize(places / 64, 0);
        self.entries.clear();
        self.heap.clear();
        (self.today, self.in_ring, self.spare) = (0, 0, NONE);
    }

    #[inline]
    pub fn push(&mut self, key: i64, item: usize) {
        let bucket = key as u64 >> self.shift;
        if bucket - self.today >= self.newest.len() as u64 {
            return self.heap.push(key, item);
        }
        let place = bucket as usize & (self.newest.len() - 1);
        let word = &mut self.occupied[place / 64];
        let older = if *word >> (place % 64) & 1 == 1 { self.newest[place] } else { NONE };
        *word |= 1 << (place % 64);
        self.in_ring += 1;
        let entry = (key, item as u32, older);
        if let Some(spare) = self.entries.get_mut(self.spare as usize) {
            self.newest[place] = std::mem::replace(&mut self.spare, std::mem::replace(spare, entry).2);
        } else {
            self.newest[place] = self.entries.len() as u32;
            self.entries.push(entry);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(i64, usize)> {
        let in_heap = self.heap.least_key().map_or(u64::MAX, |key| key as u64 >> self.shift);
        if let Some(bucket) = self.next_bucket(in_heap) {
            let place = bucket as usize & (self.newest.len() - 1);
            self.today = bucket;
            self.occupied[place / 64] ^= 1 << (place % 64);
            let (mut key, mut item, mut older) = self.take(self.newest[place]);
            if older == NONE && bucket < in_heap {
                return Some((key, item as usize));
            }
            while older != NONE {
                self.heap.push(key, item as usize);
                (key, item, older) = self.take(older);
            }
            self.heap.push(key, item as usize);
        }
        self.heap.pop().inspect(|&(key, _)| self.today = key as u64 >> self.shift)
    }

    /// The first bucket in the ring with an entry, unless it comes after `last`.
    #[inline]
    fn next_bucket(&self, last: u64) -> Option<u64> {
        let mut bucket = self.today;
        while self.in_ring > 0 && bucket <= last {
            let ahead = self.occupied[(bucket / 64) as usize & (self.occupied.len() - 1)] >> (bucket % 64);
            if ahead != 0 {
                return Some(bucket + u64::from(ahead.trailing_zeros())).filter(|&bucket| bucket <= last);
            }
            bucket = (bucket | 63) + 1;
        }
        None
    }

    #[inline]
    fn take(&mut self, index: u32) -> (i64, u32, u32) {
        let entry = self.entries[index as usize];
        self.entries[index as usize].2 = std::mem::replace(&mut self.spare, index);
        self.in_ring -= 1;
        entry
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    #[test]
    fn the_calendar_gives_what_the_heap_gives_however_wrong_its_guess_of_the_keys() {
        let (mut random, mut calendar) = (Pcg64Mcg::seed_from_u64(0), Calendar::default());
        for _ in 0..300 {
            let (mut heap, mut now) = (Queue::default(), 0);
            calendar.reset(random.random_range(0..100), 1 << random.random_range(0..20));
            let spread = random.random_range(1..30);
            for _ in 0..500 {
                for _ in 0..random.random_range(0..3) {
                    let most = 1 << random.random_range(0..spread);
                    let (key, item) = (now + random.random_range(0..most), random.random_range(0..50));
                    heap.push(key, item);
                    calendar.push(key, item);
                }
                let least = heap.pop();
                assert_eq!(calendar.pop(), least);
                now = least.map_or(now, |least| least.0);
            }
        }
    }
}
