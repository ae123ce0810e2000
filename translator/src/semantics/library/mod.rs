//! What GnuCOBOL and IBM supply beyond the language: more functions, and routines to CALL.

mod catalog;
mod functions;
mod routines;
