*> flags: -free
program-id. accents.
procedure division.
    display "d�j�" caf�
    display "éééééééééé"  display
        absent-item
    goback.
