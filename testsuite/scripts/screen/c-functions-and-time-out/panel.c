#include <libcob.h>

int panel(void) {
    cobclear();
    cobmove(1, 4);
    cobprintf("%d lines, %d columns", coblines(), cobcols());
    int letter = cobgetch(), function = cobgetch();
    cobmove(2, 0);
    cobaddstrc("keys ");
    return cobprintf("%c %d", letter, function);
}
