package column

import (
	"strings"
	"testing"
)

func TestClassify(t *testing.T) {
	for want, headings := range map[Field]string{
		Groups:      "SRLG|srlg_ids|SRLG 2|Shared Risk Link Groups|riskGroup|Duct|Duct No.|ductId|Conduit Name|Trenches|Shared conduit|Cable ID|Shared cable|SRG (ids)",
		Risky:       "Risk|Shares duct with|Duct section|Same cable as|Group (SRLG)|Fate sharing|Failure group|Condut",
		Status:      "Status|Admin Status|LinkStatus|Provisioning State|In service|is_active|Decommissioned",
		Length:      "Length|length_m|Distance (mi)|Length in feet|km|Fibre length", //nolint:misspell // users write both
		Unit:        "Length Unit|units",
		Wavelengths: "Wavelengths|Wavelengths (max)|Lambdas",
		Route:       "Route|Path",
		Unread:      "Owner|Rate|Wavelengths (used)|Wavelength|Product|Conductor|Cable Type|Cable OD|Duct Owner|Duct (mm)|Trench length|Number of ducts|Risk level|Billing status|State|Source|Name",
	} {
		for heading := range strings.SplitSeq(headings, "|") {
			if got := Classify(heading).Field; got != want {
				t.Errorf("%q is field %d, want %d", heading, got, want)
			}
		}
	}
}
