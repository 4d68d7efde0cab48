#include <stdio.h>
#include <libcob.h>

extern int inner(void *, void *);
static cob_global *global;

static int entry(void) { return puts("called by name") < 0; }
static int cancel(int reason) { return reason == -1 && puts("cancelled") < 0; }

int begin(void) {
    static cob_module *module;
    cob_module_enter(&module, &global, 0);
    module->module_name = "made-in-c";
    module->module_entry.funcint = entry;
    module->module_cancel.funcint = cancel;
    cob_set_cancel(module);
    printf("%s within %s\n", global->cob_current_module->module_name, module->next->module_name);
    cob_module_leave(module);
    return 0;
}

int look(void) {
    cob_module *module = global->cob_current_module;
    cob_field *first = module->cob_procedure_params[0];
    printf("%d from line %d: %.*s", global->cob_call_params, COB_GET_LINE_NUM(module->module_stmt), (int)first->size,
           first->data);
    for (; module; module = module->next)
        printf(" < %s", module->module_name);
    puts("");
    return 0;
}

int twice(char *word, char *small) {
    global->cob_call_params = 1;
    inner(word, small);
    inner(word, small);
    printf("back in %s\n", global->cob_current_module->module_name);
    return 0;
}
