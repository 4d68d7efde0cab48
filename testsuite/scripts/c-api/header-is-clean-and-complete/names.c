void micro_focus(cobchar_t name, struct cobjmp_buf *jump, FCD3 *fcd, cob_field *field) {
    if (cobsetjmp(jump))
        cobexit(cobinit() + cobtidy() + cobrescanenv() + cobputenv(cobgetenv(name)));
    cobcancel(name);
    cobclear();
    cobmove(coblines(), cobcols());
    cobaddstrc(name);
    cobprintf("%d", cobgetch() + cobcall(name, 0, NULL) + cobfunc(name, 0, NULL));
    cobcommandline(0, NULL, NULL, NULL, NULL);
    STCOMPX2(LDCOMPX2(fcd->fnameLen) + COB_FIELD_TYPE(field) + COB_FIELD_DIGITS(field), fcd->refKey);
    STCOMPX4(LDCOMPX4(fcd->maxRecLen) + COB_FIELD_SCALE(field) + COB_FIELD_FLAGS(field), fcd->curRecLen);
    STCOMPX8(LDCOMPX8(fcd->relKey) + COB_FIELD_HAVE_SIGN(field) + COB_FIELD_IS_NUMERIC(field), fcd->relKey);
    cobsavenv(jump);
    cobsavenv2(jump, 0);
    coblongjmp(jump);
}

int main(void) {
    printf("version %s, FCD3 of %d bytes\n", libcob_version(), (int)sizeof(FCD3));
    return 0;
}
