//! Every way to build and query a bit vector.

use std::fmt;

use pareto_bits::lab::{AsPublished, Forced, KernelKind};
use pareto_bits::{BitVec, Kind, Persist};

use crate::oracle::unless_panic;
use crate::{Answers, Oracle, Outcome, for_each_structure};

/// Which query routines answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The paper's.
    Published,
    /// Those that users get, on the kernel that the library chooses.
    Tuned,
    /// The tuned ones, built and queried on this kernel.
    Forced(KernelKind),
}

/// One structure in one form.
#[derive(Clone, Copy)]
pub struct Subject {
    /// The structure.
    pub kind: Kind,
    /// Its query routines.
    pub form: Form,
    build: fn(BitVec, KernelKind) -> Box<dyn Answers>,
}

/// Each structure as published, tuned, and on every kernel that this CPU supports.
pub fn subjects() -> Vec<Subject> {
    let mut all = Vec::new();
    for_each_structure!(
        |T| all.push(Subject::new(T::KIND, Form::Published, |bits, _| {
            Box::new(AsPublished::<T>::from(bits))
        })),
        among BlockBitVec FastBitVec RrrBitVec
    );
    for_each_structure!(|T| {
        all.push(Subject::new(T::KIND, Form::Tuned, |bits, _| {
            Box::new(T::from(bits))
        }));
        all.extend(KernelKind::supported().map(|kernel| {
            Subject::new(T::KIND, Form::Forced(kernel), |bits, kernel| {
                Box::new(Forced::<T>::build(bits, kernel).expect("the kernel is supported"))
            })
        }));
    });
    all
}

impl Subject {
    /// A subject that `build` makes, given the kernel of `form`.
    pub fn new(kind: Kind, form: Form, build: fn(BitVec, KernelKind) -> Box<dyn Answers>) -> Self {
        Self { kind, form, build }
    }

    /// Builds the structure.
    pub fn build(&self, bits: BitVec) -> Box<dyn Answers> {
        match self.form {
            Form::Forced(kernel) => (self.build)(bits, kernel),
            Form::Published | Form::Tuned => (self.build)(bits, KernelKind::active()),
        }
    }

    /// Builds the structure from the oracle's bits and asks it every question.
    pub fn check(&self, oracle: &Oracle) -> Outcome {
        oracle.check(&*unless_panic(None, || self.build(oracle.bits()))?)
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form {
            Form::Published => write!(f, "{} as published", self.kind),
            Form::Tuned => write!(f, "{} tuned", self.kind),
            Form::Forced(kernel) => write!(f, "{} on the {} kernel", self.kind, kernel.name()),
        }
    }
}
