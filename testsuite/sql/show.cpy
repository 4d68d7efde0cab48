show.
    move sqlcode to code-out
    display code-out " " sqlstate " " no advancing.
