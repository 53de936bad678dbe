/* Wire formats as instances: when two are equal, and how long one lasts. */
#include "codecs/catalog.h"
#include "tests/unit/unit.h"
#include "tests/unit/wire_check.h"

static const struct wire_format *wire_of(const struct catalog *catalog, const char *id)
{
    struct error error;
    const struct profile *profile = catalog_find(catalog, id, &error);

    assert_non_null(profile);
    return profile->wire;
}

static const struct wire_format *new_variant(const char *variant)
{
    struct wire_format *wire = wire_new(&wire_lg);

    wire->variant = pool_copy_text(wire_pool(wire), variant);
    return wire;
}

TEST(two_profiles_own_equal_instances_of_one_format)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(NULL, &problems);
    const struct wire_format *first = wire_of(catalog, "lg-tv");
    const struct wire_format *second = wire_of(catalog, "lg-signage");

    assert_ptr_not_equal(first, second);
    assert_true(wire_equal(first, second));
    assert_true(wire_equal(first, &wire_lg));
    assert_false(wire_equal(first, wire_of(catalog, "neovo-pd")));
    assert_false(wire_equal(first, NULL));
    assert_false(wire_equal(&wire_sicp, &wire_sicp_no_group));
    catalog_free(catalog);
}

TEST(variants_of_a_format_are_equal_only_if_they_are_described_alike)
{
    const struct wire_format *first = new_variant("ends in CR");
    const struct wire_format *same = new_variant("ends in CR");
    const struct wire_format *other = new_variant("ends in LF");

    assert_true(wire_equal(first, same));
    assert_false(wire_equal(first, other));
    assert_false(wire_equal(first, &wire_lg));
    wire_release(first);
    wire_release(same);
    wire_release(other);
}

TEST(a_retained_format_outlives_its_catalog)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(NULL, &problems);
    const struct wire_format *held = wire_retain(wire_of(catalog, "neovo-pd"));

    catalog_free(catalog);
    wire_replace(&held, held);
    wire_assert_builds(held, (struct frame){.type = FRAME_READ, .address = 1, .code = 0x45},
                       LITERAL_BYTES("\xA6\x01\x00\x00\x00\x03\x01\x45\xE0"));
    wire_release(held);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_profiles_own_equal_instances_of_one_format),
        cmocka_unit_test(variants_of_a_format_are_equal_only_if_they_are_described_alike),
        cmocka_unit_test(a_retained_format_outlives_its_catalog),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
