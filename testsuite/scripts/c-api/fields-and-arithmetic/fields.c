#include <stdio.h>
#include <string.h>
#include <libcob.h>

static const cob_field_attr text = {COB_TYPE_ALPHANUMERIC, 0, 0, 0, NULL};
static const cob_field_attr money = {COB_TYPE_NUMERIC_PACKED, 5, 2, COB_FLAG_HAVE_SIGN, NULL};
static const cob_field_attr two_digits = {COB_TYPE_NUMERIC_DISPLAY, 2, 0, COB_FLAG_HAVE_SIGN, NULL};
static const cob_pic_symbol picture[] = {{'Z', 3}, {'9', 1}, {'.', 1}, {'9', 2}, {'C', 1}, {0, 0}};
static const cob_field_attr edited = {COB_TYPE_NUMERIC_EDITED, 6, 2, COB_FLAG_HAVE_SIGN, picture};

static int sign(int order) { return (order > 0) - (order < 0); }
static void show(const char *what, cob_field *field) { printf("%s %s\n", what, cob_get_field_str_buffered(field)); }

static void tables(cob_module *module) {
    unsigned char rows[] = "b2a7A1b1", to_ebcdic[256];
    cob_field row = {2, rows, &text}, letter = {1, rows, &text}, digit = {1, rows + 1, &text};
    cob_table_sort_init(2, NULL);
    cob_table_sort_init_key(&letter, COB_ASCENDING, 0);
    cob_table_sort_init_key(&digit, COB_DESCENDING, 1);
    cob_table_sort(&row, 4);
    printf("%s\n", rows);
    printf("native %d\n", sign(cob_cmp(&letter, &digit)));
    printf("loaded %d\n", cob_load_collation("default", NULL, to_ebcdic));
    module->collating_sequence = to_ebcdic;
    printf("EBCDIC %d\n", sign(cob_cmp(&letter, &digit)));
    module->collating_sequence = NULL;
    cob_init_table(rows, 2, 3);
    printf("%s\n", rows);
    cob_move_ibm(rows + 1, rows, 3);
    printf("%s\n", rows);
}

int main(void) {
    unsigned char bytes[4][12] = {{0}}, copy_bytes[3];
    cob_field price = {3, bytes[0], &money}, count = {2, bytes[1], &two_digits}, rest = {3, bytes[2], &money};
    cob_field line = {9, bytes[3], &edited}, word = {4, (unsigned char *)"AB C", &text}, copy, absent = {0, NULL, &text};
    cob_field_attr copy_attribute;
    cob_module *module = NULL;
    cob_global *global;

    cob_init(0, NULL);
    cob_module_enter(&module, &global, 0);
    module->decimal_point = '.';
    module->currency_symbol = '$';
    module->numeric_separator = ',';
    module->flag_pretty_display = 1;
    printf("%s %x %d %d %d %d %d\n", explain_field_type(&price), cob_get_field_type(&price), cob_get_field_size(&price),
           cob_get_field_digits(&price), cob_get_field_scale(&price), cob_get_field_sign(&price),
           cob_get_field_size(NULL));
    cob_set_int(&price, -20);
    cob_set_int(&count, 3);
    cob_div(&price, &count, COB_STORE_ROUND);
    show("rounded", &price);
    cob_move(&price, &line);
    printf("[%.9s]\n", line.data);
    cob_mul(&price, &count, 0);
    cob_add(&price, &count, 0);
    cob_sub_int(&price, 1, 0);
    show("computed", &price);
    printf("overflow %x\n", cob_add_int(&count, 97, COB_STORE_KEEP_ON_OVERFLOW));
    show("kept", &count);
    printf("size error %d\n", cob_last_exception_is(COB_EC_SIZE));
    cob_set_int(&rest, 4);
    cob_div_quotient(&price, &rest, &count, 0);
    cob_div_remainder(&rest, 0);
    show("quotient", &count);
    show("remainder", &rest);
    cob_sub(&rest, &count, 0);
    printf("%d %d %d %d\n", sign(cob_numeric_cmp(&price, &rest)), sign(cob_cmp_int(&count, -4)),
           sign(cob_cmp_uint(&rest, 1)), sign(cob_cmp_llint(&price, -19)));
    printf("%d %d %d %d %d %d\n", cob_is_numeric(&price), cob_is_numeric(&word), cob_is_alpha(&word), cob_is_upper(&word),
           cob_is_lower(&word), cob_is_omitted(&absent));
    cob_field_constant(&price, &copy, &copy_attribute, copy_bytes);
    cob_set_packed_zero(&price);
    printf("constant %d %s\n", cob_get_field_constant(&copy) != 0, cob_get_field_str_buffered(&copy));
    module->ebcdic_sign = COB_DISPLAY_SIGN_EBCDIC;
    cob_set_int(&count, -12);
    printf("%.2s\n", count.data);
    cob_put_u64_comp6(1234, bytes[0], 2);
    printf("%02x%02x %llu %d\n", bytes[0][0], bytes[0][1], cob_get_u64_comp6(bytes[0], 2), cob_s32_pow(-3, 3));
    tables(module);
    cob_module_leave(module);
    cob_module_free(&module);
    return cob_tidy();
}
