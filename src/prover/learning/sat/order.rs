//! The order of decisions: variables that took part in recent conflicts come first (VSIDS).

const ABSENT: u32 = u32::MAX;
const DECAY: f32 = 0.95;
const RESCALE_AT: f32 = 1e30;

/// A binary heap of variables, the most active on top.
pub(super) struct Order {
    heap: Vec<u32>,
    /// By variable, its place in the heap.
    places: Vec<u32>,
    activities: Vec<f32>,
    increment: f32,
}

impl Default for Order {
    fn default() -> Order {
        Order { heap: Vec::new(), places: Vec::new(), activities: Vec::new(), increment: 1.0 }
    }
}

impl Order {
    pub fn add_variable(&mut self) {
        self.places.push(ABSENT);
        self.activities.push(0.0);
    }

    pub fn activity(&self, variable: usize) -> f32 {
        self.activities[variable]
    }

    /// Puts a variable ahead of those that no conflict has met.
    pub fn favour(&mut self, variable: usize) {
        self.raise(variable, f32::MIN_POSITIVE);
    }

    pub fn bump(&mut self, variable: usize) {
        self.raise(variable, self.increment);
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_AT {
            self.increment /= RESCALE_AT;
            self.activities.iter_mut().for_each(|activity| *activity /= RESCALE_AT);
        }
    }

    #[inline]
    pub fn insert(&mut self, variable: usize) {
        if self.places[variable] == ABSENT {
            self.heap.push(variable as u32);
            self.sift_up(variable, self.heap.len() - 1);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let top = *self.heap.first()? as usize;
        let last = self.heap.pop()? as usize;
        self.places[top] = ABSENT;
        if last != top {
            self.sift_down(last);
        }
        Some(top)
    }

    fn raise(&mut self, variable: usize, amount: f32) {
        self.activities[variable] += amount;
        if self.places[variable] != ABSENT {
            self.sift_up(variable, self.places[variable] as usize);
        }
    }

    fn sift_up(&mut self, variable: usize, mut place: usize) {
        while place > 0 && self.activity_at((place - 1) / 2) < self.activities[variable] {
            self.put(self.heap[(place - 1) / 2] as usize, place);
            place = (place - 1) / 2;
        }
        self.put(variable, place);
    }

    /// Fills the top of the heap.
    fn sift_down(&mut self, variable: usize) {
        let mut place = 0;
        while 2 * place + 1 < self.heap.len() {
            let mut child = 2 * place + 1;
            if child + 1 < self.heap.len() {
                child += usize::from(self.activity_at(child + 1) > self.activity_at(child));
            }
            if self.activity_at(child) <= self.activities[variable] {
                break;
            }
            self.put(self.heap[child] as usize, place);
            place = child;
        }
        self.put(variable, place);
    }

    fn activity_at(&self, place: usize) -> f32 {
        self.activities[self.heap[place] as usize]
    }

    fn put(&mut self, variable: usize, place: usize) {
        self.heap[place] = variable as u32;
        self.places[variable] = place as u32;
    }
}
