package text

import "testing"

func TestOneRuleForNames(t *testing.T) {
	type relation string
	const same, alike, different relation = "the same", "alike", "different"
	for names, want := range map[[2]string]relation{
		{"7", "7.00"}: same, {"007", "+7"}: same, {"1.0E3", "1000"}: same, {"0", "0.0"}: same,
		{"Duct  A ", "duct\u00a0a"}: same, {"D–1", "d-1"}: same, {"Ko\u0308ln", "KÖLN"}: same, {"d\u200b1", "Ｄ１"}: same,
		{"1.1", "1.10"}: alike, {"1e3", "1000"}: alike, {"Duct-07", "duct 7"}: alike, {"Rhône", "Rhone"}: alike,
		{"1-12", "11-2"}: different, {"1.01", "1.1"}: different, {"10", "100"}: different, {"-7", "7"}: different,
		{"12345678901234567890", "12345678901234567891.0"}: different, {"*", "?"}: different,
	} {
		got := different
		if Loose(names[0]) == Loose(names[1]) {
			got = same
		} else if Skeleton(names[0]) == Skeleton(names[1]) {
			got = alike
		}
		if got != want {
			t.Errorf("%q are %s, want %s", names, got, want)
		}
	}
}
