//! The worlds that the search has satisfied, and what is known to hold in them.
//!
//! A world serves any demand that it makes true, whether by design or by chance. So formulas are
//! evaluated in the worlds, 64 of them at a time.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::backoff::Backoff;
use super::theory::Theory;
use crate::base::{bytes_of, bytes_of_table};
use crate::modal::{Atom, Connective, Form, Modality};

const BLOCK: u32 = u64::BITS;
/// A demand is tried in this many blocks, the most recently useful ones.
const RECENT_BLOCKS: usize = 8;
/// Evaluation gives up below this many connectives, which bounds its stack.
const EVALUATION_DEPTH: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct KnownWorldId(u32);

impl KnownWorldId {
    fn block(self) -> usize {
        (self.0 / BLOCK) as usize
    }

    fn bit(self) -> u64 {
        1 << (self.0 % BLOCK)
    }
}

/// Worlds that can stand in for each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pool {
    pub layer: usize,
    /// Set if these worlds are in a cluster of this modality. They then have no successors of
    /// their own by it: their parent meets their diamonds by adding members to the cluster.
    pub cluster: Option<Modality>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SuccessorLink {
    pub modality: Modality,
    /// Whether only the cluster sees the world, and the cluster's parent does not.
    pub is_far: bool,
    pub to: KnownWorldId,
}

/// Links to worlds of one block.
struct Links {
    modality: Modality,
    is_far: bool,
    block: u32,
    worlds: u64,
}

#[derive(Default)]
pub(super) struct SatisfiedWorld {
    pub atoms: SmallVec<[Atom; 4]>,
    /// Its modal formulas that bind a parent too, by B or 5.
    pub binding: Box<[Form]>,
    /// Its place among the worlds that rest on an unfinished one, while it does.
    pub provisional: Option<u32>,
    links: Box<[Links]>,
}

/// A bit for each world of a block.
#[derive(Clone, Copy, Default)]
struct KnownTruth {
    holds: u64,
    /// Where the formula was evaluated, or is recorded to hold.
    tried: u64,
}

#[derive(Default)]
struct PoolBlock {
    worlds: Vec<SatisfiedWorld>,
    /// The worlds that were not given up.
    alive: u64,
    /// The worlds that have all their links.
    finished: u64,
    truths: FxHashMap<Form, KnownTruth>,
}

#[derive(Default)]
struct Blocks {
    newest: Option<usize>,
    recent: Vec<usize>,
    /// When to try the recent blocks.
    backoff: Backoff,
}

/// Formulas that many demands share, with what is known of where they all hold.
pub(super) struct Sieve {
    forms: Vec<Form>,
    hash: u64,
    /// By block.
    sifted: FxHashMap<usize, KnownTruth>,
}

#[derive(Default)]
pub(super) struct SatisfiedWorlds {
    blocks: Vec<PoolBlock>,
    pools: FxHashMap<Pool, Blocks>,
    /// By its pool and a hash of its assumptions, the world that was made for them.
    made_for: FxHashMap<(Pool, u64), KnownWorldId>,
    bytes: usize,
}

impl SatisfiedWorlds {
    /// Adds a world that was made for `assumptions`, and where the `relevant` formulas will hold.
    pub fn add(
        &mut self,
        pool: Pool,
        assumptions: &[Form],
        relevant: &[Form],
        theory: &Theory,
    ) -> KnownWorldId {
        let blocks = self.pools.entry(pool).or_default();
        let has_room = |&number: &usize| self.blocks[number].worlds.len() < BLOCK as usize;
        let number = blocks.newest.filter(has_room).unwrap_or_else(|| {
            self.blocks.push(PoolBlock::default());
            self.blocks.len() - 1
        });
        blocks.newest = Some(number);
        blocks.touch(number);
        let block = &mut self.blocks[number];
        let id = KnownWorldId(number as u32 * BLOCK + block.worlds.len() as u32);
        let (mut world, mut binding, entries) =
            (SatisfiedWorld::default(), Vec::new(), block.truths.len());
        for &form in relevant {
            let truth = block.truths.entry(form).or_default();
            truth.holds |= id.bit();
            truth.tried |= id.bit();
            match theory.forms().get(form) {
                Connective::Literal(atom, true) => world.atoms.push(atom),
                Connective::Box(modality, _) if theory.rules(modality).symmetric => {
                    binding.push(form)
                }
                Connective::Box(modality, _) | Connective::Dia(modality, _)
                    if pool.cluster == Some(modality) =>
                {
                    binding.push(form);
                }
                _ => {}
            }
        }
        self.bytes += size_of::<SatisfiedWorld>()
            + bytes_of::<Form>(world.atoms.len() + binding.len())
            + bytes_of_table::<(Form, KnownTruth)>(block.truths.len() - entries + 1);
        world.binding = binding.into();
        block.worlds.push(world);
        block.alive |= id.bit();
        self.made_for.insert((pool, hash_of(assumptions)), id);
        id
    }

    pub fn finish(&mut self, id: KnownWorldId, links: &mut [SuccessorLink]) {
        links.sort_unstable();
        let place = |link: &SuccessorLink| (link.modality, link.is_far, link.to.block());
        let groups = links.chunk_by(|a, b| place(a) == place(b)).map(|group| Links {
            modality: group[0].modality,
            is_far: group[0].is_far,
            block: group[0].to.block() as u32,
            worlds: group.iter().fold(0, |worlds, link| worlds | link.to.bit()),
        });
        self.get_mut(id).links = groups.collect();
        self.bytes += bytes_of::<Links>(self.get(id).links.len());
        self.blocks[id.block()].finished |= id.bit();
    }

    pub fn give_up(&mut self, id: KnownWorldId) {
        self.blocks[id.block()].alive &= !id.bit();
    }

    pub fn get(&self, id: KnownWorldId) -> &SatisfiedWorld {
        &self.blocks[id.block()].worlds[(id.0 % BLOCK) as usize]
    }

    pub fn get_mut(&mut self, id: KnownWorldId) -> &mut SatisfiedWorld {
        &mut self.blocks[id.block()].worlds[(id.0 % BLOCK) as usize]
    }

    pub fn links(&self, id: KnownWorldId) -> impl Iterator<Item = SuccessorLink> {
        self.get(id).links.iter().flat_map(|&Links { modality, is_far, block, worlds }| {
            bits(worlds).map(move |bit| SuccessorLink {
                modality,
                is_far,
                to: KnownWorldId(block * BLOCK + bit),
            })
        })
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// A world of `pool` where `operand` and the formulas of `sieve` hold.
    pub fn find(
        &mut self,
        pool: Pool,
        sieve: &mut Sieve,
        operand: Form,
        theory: &Theory,
    ) -> Option<KnownWorldId> {
        let (blocks, mut found) = (self.pools.get_mut(&pool)?, None);
        let is_due = blocks.backoff.is_due();
        if is_due {
            for block in SmallVec::<[usize; RECENT_BLOCKS]>::from_slice(&blocks.recent) {
                found = found.or_else(|| self.find_among(block, u64::MAX, sieve, operand, theory));
            }
        }
        if found.is_none()
            && let Some(&made) =
                self.made_for.get(&(pool, sieve.hash.wrapping_add(hash_of(&[operand]))))
        {
            found = self.find_among(made.block(), made.bit(), sieve, operand, theory);
        }
        let blocks = self.pools.get_mut(&pool)?;
        if is_due || found.is_some() {
            blocks.backoff.record(found.is_some());
        }
        blocks.touch(found?.block());
        found
    }

    /// Whether `form` is sure to hold, however the model is completed.
    pub fn holds(&mut self, id: KnownWorldId, form: Form, theory: &Theory) -> bool {
        self.evaluate(form, id.block(), id.bit(), EVALUATION_DEPTH, theory) != 0
    }

    fn find_among(
        &mut self,
        block: usize,
        worlds: u64,
        sieve: &mut Sieve,
        operand: Form,
        theory: &Theory,
    ) -> Option<KnownWorldId> {
        let sifted = sieve.sifted.entry(block).or_default();
        let mut worlds = worlds & self.blocks[block].alive & (sifted.holds | !sifted.tried);
        if worlds != 0 {
            worlds = self.evaluate(operand, block, worlds, EVALUATION_DEPTH, theory);
        }
        let mut untried = worlds & !sifted.tried;
        sifted.tried |= untried;
        for &form in sieve.forms.iter().rev() {
            if untried == 0 {
                break;
            }
            untried = self.evaluate(form, block, untried, EVALUATION_DEPTH, theory);
        }
        sifted.holds |= untried;
        bits(worlds & sifted.holds).next().map(|bit| KnownWorldId(block as u32 * BLOCK + bit))
    }

    /// Those of `worlds` where `form` is sure to hold.
    fn evaluate(
        &mut self,
        form: Form,
        block: usize,
        worlds: u64,
        depth: u32,
        theory: &Theory,
    ) -> u64 {
        let known = |form| self.blocks[block].truths.get(&form).copied().unwrap_or_default();
        let connective = theory.forms().get(form);
        let truth = match connective {
            Connective::Constant(value) => return if value { worlds } else { 0 },
            Connective::Literal(_, true) => return worlds & known(form).holds,
            Connective::Literal(_, false) => return worlds & !known(!form).holds,
            _ => known(form),
        };
        let untried = worlds & !truth.tried;
        if untried == 0 || depth == 0 {
            return worlds & truth.holds;
        }
        let mut holds = 0;
        match connective {
            Connective::And(a, b) => {
                holds = self.evaluate(a, block, untried, depth - 1, theory);
                if holds != 0 {
                    holds = self.evaluate(b, block, holds, depth - 1, theory);
                }
            }
            Connective::Or(a, b) => {
                holds = self.evaluate(a, block, untried, depth - 1, theory);
                if holds != untried {
                    holds |= self.evaluate(b, block, untried & !holds, depth - 1, theory);
                }
            }
            _ => {
                for bit in bits(untried & self.blocks[block].finished) {
                    let world = KnownWorldId(block as u32 * BLOCK + bit);
                    holds |=
                        u64::from(self.holds_by_links(connective, world, depth - 1, theory)) << bit;
                }
            }
        }
        let truth = self.blocks[block].truths.entry(form).or_insert_with(|| {
            self.bytes += bytes_of_table::<(Form, KnownTruth)>(1);
            KnownTruth::default()
        });
        truth.holds |= holds;
        truth.tried |= untried;
        worlds & truth.holds
    }

    /// Whether a box or a diamond is sure to hold in a finished world.
    fn holds_by_links(
        &mut self,
        connective: Connective,
        id: KnownWorldId,
        depth: u32,
        theory: &Theory,
    ) -> bool {
        let (is_box, modality, operand) = match connective {
            Connective::Box(modality, operand) => (true, modality, operand),
            Connective::Dia(modality, operand) => (false, modality, operand),
            _ => return false,
        };
        let rules = theory.rules(modality);
        // With B, 4 or 5, a world sees more than its links say.
        if is_box && (rules.transitive || rules.look_back()) {
            return false;
        }
        if rules.reflexive {
            let holds_here = self.evaluate(operand, id.block(), id.bit(), depth, theory) != 0;
            if holds_here != is_box {
                return holds_here;
            }
        }
        let mut has_successor = rules.reflexive;
        for number in 0..self.get(id).links.len() {
            let links = &self.get(id).links[number];
            if links.modality != modality || links.is_far {
                continue;
            }
            has_successor = true;
            let (block, seen) = (links.block as usize, links.worlds);
            let holds = self.evaluate(operand, block, seen, depth, theory);
            if is_box && holds != seen {
                return false;
            }
            if !is_box && holds != 0 {
                return true;
            }
        }
        is_box && (has_successor || !rules.serial)
    }
}

impl Blocks {
    fn touch(&mut self, block: usize) {
        if self.recent.first() != Some(&block) {
            self.recent.retain(|&other| other != block);
            self.recent.truncate(RECENT_BLOCKS - 1);
            self.recent.insert(0, block);
        }
    }
}

impl Sieve {
    pub fn new(forms: Vec<Form>) -> Sieve {
        Sieve { hash: hash_of(&forms), forms, sifted: FxHashMap::default() }
    }
}

/// A sum, so that it does not depend on the order.
fn hash_of(forms: &[Form]) -> u64 {
    let scrambled = |form| {
        let hash = FxBuildHasher.hash_one(form);
        FxBuildHasher.hash_one(hash ^ (hash >> 29))
    };
    forms.iter().map(scrambled).fold(0, u64::wrapping_add)
}

/// The positions of the ones, from the lowest.
fn bits(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(bit)
    })
}
