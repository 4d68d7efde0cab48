//! An optimizing COBOL compiler: cobc, cobcrun and cob-config.
