//! Sets of worlds, 64 to a word.

/// The world `64 * number + bit` for each bit that is set.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub number: u32,
    pub bits: u64,
}

/// Its blocks are in order, and none is empty.
#[derive(Clone, Debug, Default)]
pub(super) struct Worlds(Vec<Block>);

impl Block {
    pub fn of(world: u32) -> Block {
        Block { number: world / u64::BITS, bits: 1 << (world % u64::BITS) }
    }
}

impl Worlds {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        self.0.iter().copied()
    }

    /// In order.
    pub fn members(&self) -> impl Iterator<Item = u32> {
        self.blocks().flat_map(|Block { number, mut bits }| {
            std::iter::from_fn(move || {
                let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
                bits &= bits - 1;
                Some(number * u64::BITS + lowest)
            })
        })
    }

    /// Its members in the block with this number.
    pub fn bits(&self, number: u32) -> u64 {
        let place = self.0.binary_search_by_key(&number, |block| block.number);
        place.map_or(0, |place| self.0[place].bits)
    }

    pub fn meets(&self, other: &Worlds) -> bool {
        let (few, many) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        few.blocks().any(|block| block.bits & many.bits(block.number) != 0)
    }

    /// Keeps, of each block, the bits that `kept` gives for its number.
    pub fn select(&self, kept: impl Fn(u32) -> u64) -> Worlds {
        let select = |block: Block| Block { bits: block.bits & kept(block.number), ..block };
        Worlds(self.blocks().map(select).filter(|block| block.bits != 0).collect())
    }

    fn add(&mut self, block: Block) {
        match self.0.last_mut() {
            Some(last) if last.number == block.number => last.bits |= block.bits,
            _ => self.0.push(block),
        }
    }
}

/// The union of blocks that are not empty.
impl FromIterator<Block> for Worlds {
    fn from_iter<Blocks: IntoIterator<Item = Block>>(blocks: Blocks) -> Worlds {
        let (mut unordered, mut union) = (Worlds::default(), Worlds::default());
        blocks.into_iter().for_each(|block| unordered.add(block));
        unordered.0.sort_unstable_by_key(|block| block.number);
        union.0.reserve_exact(unordered.0.len());
        unordered.blocks().for_each(|block| union.add(block));
        union
    }
}
