//! Propositional logic: a truth table in one machine word while there are few unknowns, and a SAT
//! solver beyond that. Most guards are small, and setting up a solver takes longer than comparing
//! them.

use std::ops::Not;

use batsat::{BasicSolver, Lit, SolverInterface, Var, lbool};

/// The column of each unknown in a table of 64 rows.
const COLUMNS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// Something that is true or false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    index: usize,
    is_positive: bool,
}

impl Claim {
    pub(super) const TRUE: Self = Self { index: 0, is_positive: true };
}

impl Not for Claim {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_positive: !self.is_positive, ..self }
    }
}

pub(super) struct Logic {
    unknowns: usize,
    /// The rows in which each claim holds. Meaningless once the unknowns outnumber the columns.
    rows: Vec<u64>,
    allowed_rows: u64,
    /// The clauses that the solver has not seen, each ended by `None`.
    pending: Vec<Option<Claim>>,
    solver: Option<Box<(BasicSolver, Vec<Var>)>>,
}

impl Logic {
    pub(super) fn new() -> Self {
        let pending = vec![Some(Claim::TRUE), None];
        Self { unknowns: 0, rows: vec![u64::MAX], allowed_rows: u64::MAX, pending, solver: None }
    }

    pub(super) fn unknown(&mut self) -> Claim {
        self.unknowns += 1;
        self.claim(COLUMNS.get(self.unknowns - 1).copied().unwrap_or_default())
    }

    pub(super) fn all(&mut self, parts: &[Claim]) -> Claim {
        if let [only] = parts {
            return *only;
        }
        let whole = self.claim(self.rows_of_all(parts));
        parts.iter().for_each(|&part| self.add_clause([!whole, part]));
        self.add_clause(parts.iter().map(|&part| !part).chain([whole]));
        whole
    }

    pub(super) fn require_either(&mut self, [one, other]: [Claim; 2]) {
        self.allowed_rows &= !self.rows_of_all(&[!one, !other]);
        self.add_clause([one, other]);
    }

    pub(super) fn is_possible(&mut self, together: &[Claim]) -> bool {
        if self.unknowns <= COLUMNS.len() {
            return self.allowed_rows & self.rows_of_all(together) != 0;
        }
        let (solver, variables) = &mut **self.solver.get_or_insert_default();
        variables.resize_with(self.rows.len(), || solver.new_var_default());
        let literal = |claim: &Claim| Lit::new(variables[claim.index], claim.is_positive);
        let mut clause = Vec::new();
        for claim in self.pending.drain(..) {
            if let Some(claim) = claim {
                clause.push(literal(&claim));
            } else {
                solver.add_clause_reuse(&mut clause);
                clause.clear();
            }
        }
        solver.solve_limited(&together.iter().map(literal).collect::<Vec<_>>()) != lbool::FALSE
    }

    fn claim(&mut self, rows: u64) -> Claim {
        self.rows.push(rows);
        Claim { index: self.rows.len() - 1, is_positive: true }
    }

    fn rows_of_all(&self, claims: &[Claim]) -> u64 {
        let rows = |it: &Claim| self.rows[it.index] ^ if it.is_positive { 0 } else { u64::MAX };
        claims.iter().fold(u64::MAX, |all, claim| all & rows(claim))
    }

    fn add_clause(&mut self, claims: impl IntoIterator<Item = Claim>) {
        self.pending.extend(claims.into_iter().map(Some).chain([None]));
    }
}
