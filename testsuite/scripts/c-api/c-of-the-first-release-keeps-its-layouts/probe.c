#include <stdio.h>

/* The declarations of release 0.1. */
struct module { const char *name; };
struct global { struct module *module; int arguments; };
struct file { const char *name; void *status, *assign, *record; size_t least, greatest, keys; int descriptor; };
struct global *cob_get_global_ptr(void);

int probe(struct file *file) {
    struct global *global = cob_get_global_ptr();
    printf("%s %d %zu %d\n", global->module->name, global->arguments, file->greatest, file->descriptor);
    return 0;
}
