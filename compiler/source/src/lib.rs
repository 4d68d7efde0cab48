//! Source bytes to tokens that know their origin.
