program-id. faulty.
procedure division.
    display first-absent
    display second-absent
    display third-absent
    goback.
