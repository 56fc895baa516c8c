//! A map from words that turns into an array where its keys lie close together, as a network's atoms do.

use rustc_hash::FxHashMap;

/// The array may have this many places for each key, before its room to grow.
const MOST_PLACES_PER_KEY: u64 = 64;

/// Every key has a value, which is the default until it is set.
#[derive(Clone, Default)]
pub(crate) struct DenseMap<V> {
    first: u64,
    near: Vec<V>,
    far: FxHashMap<u64, V>,
    /// The size of `far` at which to try for a wider array.
    next_attempt: usize,
}

impl<V: Copy + Default + PartialEq> DenseMap<V> {
    #[inline(always)]
    fn place(&self, key: u64) -> usize {
        usize::try_from(key.wrapping_sub(self.first)).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub(crate) fn get(&self, key: u64) -> V {
        match self.near.get(self.place(key)) {
            Some(&value) => value,
            None => self.far.get(&key).copied().unwrap_or_default(),
        }
    }

    #[inline(always)]
    pub(crate) fn get_mut(&mut self, key: u64) -> &mut V {
        let place = self.place(key);
        if place < self.near.len() { &mut self.near[place] } else { self.get_far(key) }
    }

    pub(crate) fn reset(&mut self, key: u64) {
        let place = self.place(key);
        match self.near.get_mut(place) {
            Some(value) => *value = V::default(),
            None => drop(self.far.remove(&key)),
        }
    }

    #[inline(never)]
    fn get_far(&mut self, key: u64) -> &mut V {
        if self.far.len() >= self.next_attempt {
            self.widen(key);
            self.next_attempt = 2 * self.far.len() + self.near.len() / 256 + 1;
        }
        let place = self.place(key);
        self.near.get_mut(place).unwrap_or_else(|| self.far.entry(key).or_default())
    }

    fn entries(&self) -> impl Iterator<Item = (u64, V)> {
        let keys = (0..self.near.len() as u64).map(|place| self.first.wrapping_add(place));
        let far = self.far.iter().map(|(&key, &value)| (key, value));
        keys.zip(self.near.iter().copied()).chain(far).filter(|(_, value)| *value != V::default())
    }

    /// Moves everything into one array that also has a place for `key`, if that is dense enough.
    fn widen(&mut self, key: u64) {
        let (least, greatest, count) = self
            .entries()
            .fold((key, key, 1), |(a, b, n), (key, _)| (key.min(a), key.max(b), n + 1));
        let span = greatest - least;
        if span > MOST_PLACES_PER_KEY * count {
            return;
        }
        let margin = span / 4 + MOST_PLACES_PER_KEY;
        let first = least.wrapping_sub(margin);
        let mut near = vec![V::default(); (span + 2 * margin) as usize];
        for (key, value) in self.entries() {
            near[key.wrapping_sub(first) as usize] = value;
        }
        *self = Self { first, near, ..Self::default() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_hash_map_however_the_keys_lie() {
        let scatter = |step: u64| step.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 20;
        let layouts: [&dyn Fn(u64) -> u64; 5] = [
            &|step| step,
            &|step| u64::MAX - step,
            &|step| scatter(step) % 3000,
            &|step| (scatter(step) % 100) | (step % 3) << 48,
            &|step| (1 << (step / 100)) + step % 100,
        ];
        for key_of in layouts {
            let (mut map, mut expected) = (DenseMap::<u64>::default(), FxHashMap::default());
            for step in 0..5000 {
                *map.get_mut(key_of(step)) += step;
                *expected.entry(key_of(step)).or_insert(0) += step;
                if step % 7 == 0 {
                    map.reset(key_of(step / 2));
                    expected.insert(key_of(step / 2), 0);
                }
            }
            assert!(expected.iter().all(|(&key, &value)| map.get(key) == value));
            assert!(map.near.len() < 500_000);
        }
    }
}
