//! The end-to-end tests, in one binary so that they link once.
#![cfg(test)]

mod applications;
mod architecture;
mod cells;
mod checks;
mod cli;
mod code;
mod data;
mod differential;
mod dot;
#[cfg(feature = "editor")]
mod editor;
mod encodings;
mod engines;
mod examples;
mod exports;
#[cfg(target_os = "linux")]
mod faults;
mod fcstm;
mod firmware;
mod formats;
mod fuzz;
mod import_semantics;
mod informal;
#[cfg(unix)]
mod installation;
mod layout_hints;
mod limits;
mod manual;
mod matrix;
mod peers;
mod plantuml;
mod random;
mod region_gaps;
mod released;
mod round_trip;
mod runtime;
mod samples;
mod saving;
mod scxml;
mod scxml_rules;
mod simulation;
mod source;
mod statesmith;
mod tables;
mod templates;
mod toolchain;
mod traces;
mod tutorial;
mod yed;
