#include "invoice.h"
#include "show.h"

int main(void) {
    static struct invoice record;
    char label[] = "invoice";
    record.class_code[0] = 'A';
    record.entries[2].struct_[0] = 's';
    invoice_set_int(&record, -70000);
    invoice_set_1st_rate(&record, -1234);
    invoice_set_entries_amount(&record, 2, 1, -123456);
    invoice_set_weight(&record, 1, 300);
    invoice_set_due(&record, 20311224);
    invoice_set_factor(&record, 0.5);
    cob_init(0, NULL);
    show(&record, label, 2);
    printf("%d %lld %lld\n", (int)sizeof record, invoice_get_due_parts_amount(&record), invoice_get_1st_rate(&record));
    return cob_tidy();
}
