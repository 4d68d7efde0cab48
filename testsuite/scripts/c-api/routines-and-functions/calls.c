#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <libcob.h>

static const cob_field_attr text = {COB_TYPE_ALPHANUMERIC, 0, 0, 0, NULL};
static const cob_field_attr digits = {COB_TYPE_NUMERIC_DISPLAY, 8, 0, 0, NULL};
#define TEXT(literal) (&(cob_field){sizeof literal - 1, (unsigned char *)literal, &text})
#define NUMBER(literal) (&(cob_field){8, (unsigned char *)literal, &digits})

static void show(cob_field *field) { cob_display(0, 1, 3, TEXT("["), field, TEXT("]")); }

int routines(unsigned char *name) {
    unsigned char word[] = "Mixed", bits[8], byte = 'z';
    printf("made %d", cob_sys_create_dir(name));
    printf(" %d", access("box", F_OK));
    printf(", removed %d\n", cob_sys_delete_dir(name));
    cob_sys_justify(name);
    cob_sys_toupper(word, 3);
    cob_sys_xor("   ", word + 2, 3);
    cob_sys_xf5(&byte, bits);
    bits[2] = 0;
    cob_sys_xf4(&byte, bits);
    printf("%s %c %d\n", word, byte, cob_sys_getpid() == getpid());
    return 0;
}

int functions(void) {
    unsigned char bytes[8];
    cob_field receiver = {8, bytes, &text}, *price = cob_get_param_field(1, "functions");
    cob_field_attr copied = *price->attr;
    cob_set_int(&(cob_field){price->size, price->data, &copied}, 42);
    show(cob_intr_trim(0, 0, TEXT("  a b "), 0));
    show(cob_intr_upper_case(2, 2, TEXT("abcd")));
    show(cob_intr_current_date(1, 8));
    show(cob_intr_concatenate(0, 0, 2, cob_intr_reverse(0, 0, TEXT("ab")), cob_intr_hex_of(TEXT("A"))));
    show(cob_intr_formatted_time(0, 0, 4, TEXT("hh:mm:ss"), NUMBER("00003661"), NULL, 0));
    show(cob_intr_module_id());
    printf("%d %d %d %d %d\n", cob_get_int(cob_intr_numval_c(TEXT(" 12 CR"), NULL)),
           cob_get_int(cob_intr_max(3, NUMBER("00000007"), NUMBER("00000031"), NUMBER("00000002"))),
           cob_get_int(cob_intr_integer_of_date(NUMBER("16010201"))), cob_get_int(cob_intr_length(TEXT("four"))),
           cob_get_int(cob_intr_highest_algebraic(NUMBER("00000000"))));
    cob_accept_date_yyyymmdd(&receiver);
    show(&receiver);
    cob_accept_arg_value(&receiver);
    show(&receiver);
    cob_set_environment(TEXT("COLOUR"), TEXT("green  "));
    cob_get_environment(TEXT("COLOUR"), &receiver);
    show(&receiver);
    return 0;
}
