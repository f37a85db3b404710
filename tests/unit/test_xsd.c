#include "rdf/xsd/double.h"
#include "rdf/xsd/value.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define NINES "99999999999999999999999999999999999999"

static SvTerm literal(const char* type, const char* lexical, SvArena* arena) {
  return sv_typed_literal(sv_text(lexical), sv_arena_format(arena, SV_XSD "%s", type));
}

static uint64_t next_random(uint64_t* state) {
  ++*state;
  return sv_text_hash((SvText){(const char*)state, sizeof(*state)});
}

TEST(values_are_written_in_canonical_form) {
  static const char* const cases[][3] = {
      {"boolean", "1", "true"},
      {"integer", "+007", "7"},
      {"integer", "-0", "0"},
      {"integer", "-9223372036854775809", "-9223372036854775809"},
      {"unsignedLong", "18446744073709551615", "18446744073709551615"},
      {"decimal", "-.50", "-0.5"},
      {"decimal", "12.", "12"},
      {"decimal", "0." NINES "000", "0." NINES},
      {"double", "1.0E0", "1"},
      {"double", "-0.0", "-0"},
      {"double", "+INF", "INF"},
      {"double", "1e20", "100000000000000000000"},
      {"double", "1e21", "1E21"},
      {"double", "1e-6", "0.000001"},
      {"double", "1.5e-7", "1.5E-7"},
      {"double", "0.30000000000000004", "0.30000000000000004"},
      {"double", "4.9e-324", "5E-324"},
      {"double", "1e23", "1E23"},
      {"double", "5.6843418860808015e-14", "5.684341886080802E-14"},
      {"double", "-1e99999999999999999999", "-INF"},
      {"double", "1e-99999999999999999999", "0"},
      {"float", "0.1", "0.1"},
      {"float", "16777217", "16777216"},
      {"float", "1e39", "INF"},
      {"dateTime", "2024-02-29T01:02:03.120000000+00:00", "2024-02-29T01:02:03.12Z"},
      {"dateTime", "1999-12-31T24:00:00-05:30", "2000-01-01T00:00:00-05:30"},
      {"date", "-0044-03-15", "-0044-03-15"},
      {"date", "999999999-12-31+14:00", "999999999-12-31+14:00"},
      {"time", "24:00:00", "00:00:00"},
      {"time", "23:59:59.000000001", "23:59:59.000000001"},
      {"gYear", "2020-05:00", "2020-05:00"},
      {"gYearMonth", "2020-05", "2020-05"},
      {"gMonth", "--05Z", "--05Z"},
      {"gMonthDay", "--02-29", "--02-29"},
      {"gDay", "---31", "---31"},
      {"duration", "P14MT25H61M0.50S", "P1Y2M1DT2H1M0.5S"},
      {"duration", "-P0D", "PT0S"},
      {"duration", "-PT0.000000001S", "-PT0.000000001S"},
      {"yearMonthDuration", "P0Y", "P0M"},
      {"dayTimeDuration", "PT24H", "P1D"},
  };
  SvArena arena = {0};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    const SvTerm     term  = literal(cases[i][0], cases[i][1], &arena);
    const SvXsdValue value = sv_xsd_value(&term);
    assert_int_not_equal(value.kind, SV_XSD_KIND_NONE);
    assert_text(sv_xsd_term(&value, &arena)->text, cases[i][2]);
  }
  sv_arena_free(&arena);
}

static void assert_unread(const char* const (*cases)[2], size_t count, bool valid) {
  SvArena arena = {0};
  for (size_t i = 0; i < count; ++i) {
    const SvTerm term = literal(cases[i][0], cases[i][1], &arena);
    if (sv_xsd_is_valid(&term) != valid || sv_xsd_value(&term).kind != SV_XSD_KIND_NONE) {
      fail_msg("wrong about the %s \"%s\"", cases[i][0], cases[i][1]);
    }
  }
  sv_arena_free(&arena);
}

TEST(malformed_forms_are_invalid) {
  static const char* const cases[][2] = {
      {"boolean", "TRUE"},        {"integer", ""},
      {"integer", "1.0"},         {"integer", " 1"},
      {"integer", "+-1"},         {"byte", "128"},
      {"positiveInteger", "0"},   {"decimal", "."},
      {"decimal", "1e0"},         {"double", "1e"},
      {"double", "inf"},          {"double", "-NaN"},
      {"double", "0x10"},         {"float", "1,5"},
      {"date", "2023-02-29"},     {"date", "1900-02-29"},
      {"date", "02020-01-01"},    {"date", "2020-1-01"},
      {"date", "2020-13-01"},     {"date", "2020-01-01+14:01"},
      {"dateTime", "2020-01-01"}, {"dateTimeStamp", "2020-01-01T00:00:00"},
      {"time", "24:00:01"},       {"time", "10:00"},
      {"time", "10:00:60"},       {"time", "10:00:00."},
      {"gDay", "--31"},           {"duration", "P"},
      {"duration", "P1DT"},       {"duration", "P1S"},
      {"duration", "P1M1Y"},      {"duration", "P1.5D"},
      {"duration", "P-1D"},       {"duration", "1D"},
      {"dayTimeDuration", "P1M"}, {"yearMonthDuration", "P1D"},
  };
  assert_unread(cases, SV_COUNT(cases), false);
}

TEST(a_value_past_our_limits_is_valid_but_never_approximated) {
  static const char* const cases[][2] = {
      {"integer", "1" NINES},
      {"decimal", "1." NINES},
      {"date", "1000000000-02-29"},
      {"time", "00:00:00.0000000001"},
      {"duration", "P9223372036854775807Y"},
      {"duration", "PT" NINES "S"},
      {"unknown", "anything"},
  };
  assert_unread(cases, SV_COUNT(cases), true);
}

TEST(any_double_reads_back_and_has_no_digit_to_spare) {
  uint64_t seed = 1;
  for (int i = 0; i < 20000; ++i) {
    const uint64_t bits  = next_random(&seed);
    double         value = (double)(bits % 100000000) / 1000;
    if (i % 3 == 1) {
      memcpy(&value, &bits, sizeof(value));
    } else if (i % 3 == 2) {
      value = ldexp((double)bits, -(int)(bits % 100));
    }
    SvXsdSpace space;
    double     read = 0;
    assert_true(sv_double_parse(sv_double_format(value, &space), &read));
    if (isfinite(value)) {
      assert_true(read == value);
      char      text[320];
      const int count =
          snprintf(text, sizeof(text), "%lld", llabs(sv_double_shortest(value, false).digits));
      snprintf(text, sizeof(text), "%.*g", count - 1, value);
      assert_true(count == 1 || strtod(text, NULL) != value);
    }
  }
}

TEST(a_far_digit_decides_a_tie_between_doubles) {
  SvArena arena = {0};
  double  value = 0;
  assert_true(sv_double_parse(sv_arena_format(&arena, "9007199254740993.%01000d", 1), &value));
  assert_true(value == 9007199254740994.0);
  assert_true(sv_double_parse(sv_arena_format(&arena, "9007199254740993.%01000d", 0), &value));
  assert_true(value == 9007199254740992.0);
  sv_arena_free(&arena);
}

TEST(the_canonical_double_has_a_point_and_an_exponent) {
  SvXsdSpace space;
  assert_text(sv_double_format_canonical(30, &space), "3.0E1");
  assert_text(sv_double_format_canonical(-0.0125, &space), "-1.25E-2");
  assert_text(sv_double_format_canonical(0, &space), "0.0E0");
}

TEST(decimals_are_exact_as_far_as_their_digits_go) {
  static const struct {
    const char*  a;
    SvArithmetic operation;
    const char*  b;
    const char*  result;
  } cases[] = {
      {"0.1", SV_ADD, "0.2", "0.3"},
      {"0.25", SV_SUBTRACT, "1.25", "-1"},
      {"1", SV_SUBTRACT, "0." NINES, "0.00000000000000000000000000000000000001"},
      {"0." NINES, SV_SUBTRACT, "11", "-10"},
      {"10", SV_ADD, "0." NINES, "10.999999999999999999999999999999999999"},
      {NINES, SV_ADD, "1", NULL},
      {"0.0000000001", SV_MULTIPLY, "0.0000000001", "0.00000000000000000001"},
      {"-9999999999999999999", SV_MULTIPLY, "9999999999999999999",
       "-99999999999999999980000000000000000001"},
      {"0." NINES, SV_MULTIPLY, NINES, "99999999999999999999999999999999999998"},
      {NINES, SV_MULTIPLY, "1.1", NULL},
      {"2", SV_DIVIDE, "-3", "-0.666666666666666666"},
      {"1", SV_DIVIDE, "0.001", "1000"},
      {"9223372036854775807", SV_DIVIDE, "3", "3074457345618258602.333333333333333333"},
      {"99999999999999999999999999999999999998", SV_DIVIDE, NINES, "0.999999999999999999"},
      {NINES, SV_DIVIDE, "0.1", NULL},
      {"1", SV_DIVIDE, "0", NULL},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    SvDecimal  a;
    SvDecimal  b;
    SvXsdSpace space;
    assert_int_equal(sv_decimal_parse(sv_text(cases[i].a), &a), SV_XSD_OK);
    assert_int_equal(sv_decimal_parse(sv_text(cases[i].b), &b), SV_XSD_OK);
    assert_int_equal(sv_decimal_compute(cases[i].operation, a, b, &a), cases[i].result != NULL);
    if (cases[i].result) {
      assert_text(sv_decimal_format(a, &space), cases[i].result);
    }
  }
}

TEST(the_calendar_agrees_with_the_c_library) {
  for (time_t day = -800000; day < 200000; day += 7) {
    const time_t seconds = day * SV_SECONDS_PER_DAY + 3723;
    const SvWide instant = (SvWide)seconds * SV_NANOSECONDS_PER_SECOND;
    struct tm    fields;
    SvMoment     moment = {.kind = SV_MOMENT_DATE_TIME};
    gmtime_r(&seconds, &fields);
    assert_true(sv_moment_set_instant(&moment, instant));
    assert_true(moment.year == fields.tm_year + 1900 && moment.month == fields.tm_mon + 1 &&
                moment.day == fields.tm_mday && moment.minute == fields.tm_min);
    assert_true(sv_moment_instant(moment) == instant);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_are_written_in_canonical_form),
      cmocka_unit_test(malformed_forms_are_invalid),
      cmocka_unit_test(a_value_past_our_limits_is_valid_but_never_approximated),
      cmocka_unit_test(any_double_reads_back_and_has_no_digit_to_spare),
      cmocka_unit_test(a_far_digit_decides_a_tie_between_doubles),
      cmocka_unit_test(the_canonical_double_has_a_point_and_an_exponent),
      cmocka_unit_test(decimals_are_exact_as_far_as_their_digits_go),
      cmocka_unit_test(the_calendar_agrees_with_the_c_library),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
