/* What people type for `model`. The names are those of real displays and projectors. */
#include <string.h>

#include "base/memory.h"
#include "codec_check.h"
#include "unit.h"

static void assert_explained(const struct catalog *catalog, const char *model, const char *part)
{
    struct error error;

    if (catalog_find(catalog, model, &error))
        fail_msg("%s was taken", model);
    else if (!strstr(error.text, part))
        fail_msg("no \"%s\" in: %s", part, error.text);
}

CATALOG_TEST(a_label_is_taken_with_or_without_its_maker)
{
    static const char *const rows[][2] = {
        {"WM75A", "samsung-mdc"},
        {"MD55C", "samsung-mdc"},
        {"MD55-C", "samsung-mdc"},
        {"ME55C", "samsung-mdc"},
        {"460MX-3", "samsung-mdc"},
        {"LH75WMAWLGCXEN", "samsung-mdc"},
        {"Samsung QM55R", "samsung-mdc"},
        {"SAMSUNG  qm55b-t", "samsung-mdc"},
        {"55LK520", "lg-tv"},
        {"LG 32LD331C", "lg-tv"},
        {"LG OLED55C1", "lg-tv"},
        {"LG 110UM5K", "lg-signage"},
        {"ME551", "nec-multisync"},
        {"NEC P403", "nec-multisync"},
        {"Sharp NEC M551", "nec-multisync"},
        {"Sharp/NEC MultiSync V864Q", "nec-multisync"},
        {"AG Neovo PD-65Q", "neovo-pd"},
        {"Neovo QX-43", "neovo-qx"},
        {"BenQ RM7503A", "benq-rm03a"},
        {"iiyama ProLite LH4352UHS", "iiyama-lh"},
        {"Philips BDM4065UC", "philips-bdm"},
        {"Philips 55BDL4550D", "philips-sicp"},
        {"ViewSonic IFP7550", "viewsonic-lfd"},
        {"PN-L603B", "sharp-pn"},
        {"PN-M401", "sharp-pn"},
        {"W1070", "benq-projector"},
        {"LK952", "benq-projector"},
        {"UHD60", "optoma"},
        {"PT-RZ570", "pjlink"},
        {"EH-LS9000W", "epson-escvp"},
        {"VPL-VW295ES", "sony-adcp"},
        {"Epson LS11000", "epson-escvp"},
        {"EB-2250U", "epson-escvp"},
        {"Epson PowerLite 109W", "epson-escvp"},
        {"Sony VPL-PHZ60", "sony-adcp"},
        {"TH-55EQ1W", "panasonic-display"},
        {"Panasonic TH-65SQ2H", "panasonic-display"},
        {"Panasonic PT-VMZ51", "pjlink"},
        {"BenQ TH585", "benq-projector"},
        {"LC-70LE660U", "sharp-aquos"},
        {"PN-LE901", "sharp-aquos"},
        {"Acer H6510BD", "acer-projector"},
        {"QE7550", "planar"},
        {"SBID-MX065-V5", "smart-board"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(rows); i++)
        assert_string_equal(codec_profile(*state, rows[i][0])->id, rows[i][1]);
}

CATALOG_TEST(an_unknown_label_gets_the_families_and_no_guess)
{
    static const char *const labels[] = {
        "EM32DX",  "ME55",    "MD211C",        "M550",       "M3701C",    "M4716C",
        "55LV75A", "43SE3KE", "75UR640S",      "FW-85BZ40H", "TE7568MIS", "X4071",
        "X351",    "C7520QT", "Vivitek DH350", "signage",    "hp-tv",     "",
    };

    for (size_t i = 0; i < ARRAY_LENGTH(labels); i++) {
        assert_explained(*state, labels[i], "for a projector on the network, try \"pjlink\"");
        assert_explained(*state, labels[i], "lg-signage, lg-tv (LG), ");
        assert_explained(*state, labels[i], "viewsonic-lfd (ViewSonic)");
    }
}

CATALOG_TEST(a_named_maker_is_offered_only_its_own_families)
{
    static const char *const rows[][2] = {
        {"Samsung M551", ": samsung-mdc (Samsung)"},
        {"samsung", ": samsung-mdc (Samsung)"},
        {"LG QM55R", ": lg-signage, lg-tv (LG)"},
        {"Sony FW-85BZ40H", ": sony-adcp, sony-bravia-ip, sony-bravia-serial (Sony)"},
        {"nec-signage", ": nec-multisync (Sharp/NEC)"},
        {"BenQ ST650K", ": benq-projector, benq-rm03a (BenQ)"},
    };
    struct error error;

    for (size_t i = 0; i < ARRAY_LENGTH(rows); i++) {
        assert_null(catalog_find(*state, rows[i][0], &error));
        assert_string_equal(strrchr(error.text, ':'), rows[i][1]);
        assert_non_null(strstr(error.text, "\"pjlink\""));
    }
}

CATALOG_TEST(a_slip_of_the_hand_is_corrected)
{
    assert_explained(*state, "samsung-mcd", "did you mean \"samsung-mdc\"?");
    assert_explained(*state, "pjlnk", "did you mean \"pjlink\"?");
    assert_explained(*state, "NSD-4301", "did you mean \"NSD-4301Q\"?");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_label_is_taken_with_or_without_its_maker),
        cmocka_unit_test(an_unknown_label_gets_the_families_and_no_guess),
        cmocka_unit_test(a_named_maker_is_offered_only_its_own_families),
        cmocka_unit_test(a_slip_of_the_hand_is_corrected),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
