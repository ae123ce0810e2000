//! Where the states of programs rest between calls. A running program has its own, so it is not here.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hasher};

use crate::ascii::Comp5;

const NEARBY: usize = 128;

pub(super) type ReturnCode = Comp5<i32, 9>;
pub(super) type ByProgram<T> = HashMap<TypeId, T, BuildHasherDefault<TypeIdHasher>>;

struct Instance {
    state: Box<dyn Any + Send>,
    return_code: ReturnCode,
}

impl Instance {
    fn program(&self) -> TypeId {
        (*self.state).type_id()
    }
}

pub(super) struct Instances {
    /// A program's place follows from its hash, which the compiler works out. It spares most calls the map.
    nearby: [Option<Instance>; NEARBY],
    /// Every program that is loaded, with its instance if another has taken its place.
    loaded: ByProgram<Option<Instance>>,
}

impl Instances {
    /// Notes that `program` is being loaded, unless it is loaded already.
    pub fn add(&mut self, program: TypeId) -> bool {
        let is_new = !self.loaded.contains_key(&program);
        self.loaded.entry(program).or_default();
        is_new
    }

    pub fn remove(&mut self, program: TypeId) {
        self.nearby[place(program)].take_if(|instance| instance.program() == program);
        self.loaded.remove(&program);
    }

    pub fn is_running(&self, program: TypeId) -> bool {
        matches!(self.loaded.get(&program), Some(None))
            && self.nearby[place(program)].as_ref().is_none_or(|instance| instance.program() != program)
    }

    #[inline]
    pub fn take_nearby<P: Any>(&mut self) -> Option<(Box<P>, ReturnCode)> {
        let Instance { state, return_code } = self.nearby[place(TypeId::of::<P>())].take()?;
        match state.downcast() {
            Ok(state) => Some((state, return_code)),
            Err(state) => {
                self.set_aside(Instance { state, return_code });
                None
            }
        }
    }

    /// An instance that is not nearby.
    pub fn take<P: Any>(&mut self) -> Option<(Box<P>, ReturnCode)> {
        let Instance { state, return_code } = self.loaded.get_mut(&TypeId::of::<P>())?.take()?;
        Some((state.downcast().ok()?, return_code))
    }

    #[inline]
    pub fn put_back<P: Any + Send>(&mut self, state: Box<P>, return_code: ReturnCode) {
        if let Some(other) = self.nearby[place(TypeId::of::<P>())].replace(Instance { state, return_code }) {
            self.set_aside(other);
        }
    }

    #[cold]
    fn set_aside(&mut self, instance: Instance) {
        self.loaded.insert(instance.program(), Some(instance));
    }
}

impl Default for Instances {
    fn default() -> Self {
        Self { nearby: [const { None }; NEARBY], loaded: ByProgram::default() }
    }
}

#[inline]
fn place(program: TypeId) -> usize {
    BuildHasherDefault::<TypeIdHasher>::default().hash_one(program) as usize % NEARBY
}

/// A `TypeId` is a hash already.
#[derive(Default)]
pub(super) struct TypeIdHasher(u64);

impl Hasher for TypeIdHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, hash: u64) {
        self.0 ^= hash;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
