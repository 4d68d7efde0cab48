#include <libcob.h>

int main(void) {
    cob_init(0, NULL);
    return cob_call_cobol("greet", 1, "C");
}
