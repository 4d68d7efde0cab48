#include <libcob.h>

int probe(void) {
    char program[64], source[64], text[16];
    int line = cob_get_name_line(program, source);
    printf("%d arguments from %s at %s:%d\n", cob_get_num_params(), program, source, line);
    cob_module *caller = cob_get_global_ptr()->cob_current_module;
    printf("%s passes %d, the first of %zu bytes\n", caller->module_name, cob_get_global_ptr()->cob_call_params,
           caller->cob_procedure_params[0]->size);
    for (int n = 1; n <= 9; n++)
        printf("%d: type %#x, %d bytes, passed as %d, [%s]\n", n, cob_get_param_type(n), cob_get_param_size(n),
               cob_get_param_constant(n), cob_get_param_str(n, text, sizeof text));
    printf("%d digits, scale %d, sign %d\n", cob_get_param_digits(1), cob_get_param_scale(1), cob_get_param_sign(1));
    printf("%lld %llu %lld %g\n", cob_get_s64_param(1), cob_get_u64_param(2), cob_get_s64_param(3), cob_get_dbl_param(4));
    char *whole = cob_get_picx_param(5, NULL, 0), *group = cob_get_grp_param(6, NULL, 0);
    printf("[%s] [%s] [%.5s]\n", whole, cob_get_picx_param(5, text, 4), group);
    cob_free(whole);
    cob_free(group);

    cob_put_dbl_param(1, 0.29);
    cob_put_u64_param(2, 41);
    cob_put_s64_param(3, 1234);
    cob_put_dbl_param(4, 1.5);
    cob_put_picx_param(5, "sledgehammer");
    cob_put_grp_param(6, "xy", 2);

    cob_put_s64_param(8, 1);
    cob_put_s64_param(10, 1);
    cob_put_picx_param(11, "nowhere");
    printf("%d, and the literal is still %lld\n", cob_get_param_size(0), cob_get_s64_param(8));
    return 0;
}
