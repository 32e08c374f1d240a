package column

import (
	"strings"
	"testing"
)

func TestClassify(t *testing.T) {
	for want, headings := range map[Field]string{
		Groups:       "SRLG|srlg_ids|SRLG 2|Shared Risk Link Groups|riskGroup|Duct|Duct No.|ductId|Conduit Name|Trenches|Shared conduit|Cable ID|Shared cable|SRG (ids)|Ductbank|Duct Bank|common_tre|SHARED_DUC|shared_ris|conduit_na|trench_num",
		Risky:        "Risk|Shares duct with|Duct section|Same cable as|Group (SRLG)|Fate sharing|Failure group|Condut|Microduct|ductroute|Riskzone|fiber_cond|conduit_co|primary_du|shared_d_1|common_t_1",
		Status:       "Status|Admin Status|LinkStatus|Provisioning State|In service|is_active|Decommissioned",
		Length:       "Length|length_m|Distance (mi)|Length in feet|km|Fibre length", //nolint:misspell // users write both
		Unit:         "Length Unit|units",
		Wavelengths:  "Wavelengths|Wavelengths (max)|Lambdas",
		Route:        "Route|Path|Working Route",
		Capacity:     "Capacity|Capacity (Gbps)|capacity_mbps|LinkSpeed|Line rate|Rate|Bandwidth in Gbit/s|Gbps|Capacity [G]|capacityGbps",
		Metric:       "Metric|IGP Metric|Cost|ospf_cost|IS-IS metric|OSPF weight",
		Diverse:      "Diversity Group|diversity_group_id|Diverse Set|Diversity Group 2|SRLG diversity group|Diversity ID",
		DiverseFrom:  "Diverse From|Diverse to circuit|Risk-disjoint with|Must be diverse from",
		ProtectRoute: "Protect Route|Protection Path|Route (protect)|standby_route|Backup path|Secondary Route",
		Protects:     "Protects|Protects circuit|Standby for|Backup of",
		ProtectedBy:  "Protected By|Protection Circuit ID",
		Reliability:  "Availability|Avail. (%)|Unavailability|MTBF (years)|Mean time to failure|mttr_hours|Repair time in days|FIT|FIT/km|Failure rate (FIT)|Fiber cuts per year|Cuts/1000 km/yr|Cuts a year per 1,000 miles|Cut rate",
		Unread: "Owner|Weight|Cost (EUR)|Capacity (used)|Bandwidth (GHz)|Failure rate|Traffic (Gbps)|Usage|Capacity (GB/s)|Wavelengths (used)|Wavelength|Product|Conductor|Cable Type|Cable OD|Duct Owner|Duct (mm)|Trench length|Number of ducts|Risk level|Billing status|State|Source|Name|" +
			"Duct material|ductowner|DUCTLEN|conduit_ow|trench_len|Viaduct|Trenchless|Production|primary_co|created_by|Shape_Leng|fiber_coun|" +
			"SRLG diversity|Protection duct|Cable (protection)|Diversity|Protection|Protect Route (km)|Protection group|Available|Availability (2024)|Target availability|Cuts|Profit|Fitting|Failures (%/year)",
	} {
		for heading := range strings.SplitSeq(headings, "|") {
			if got := Classify(heading).Field; got != want {
				t.Errorf("%q is field %d, want %d", heading, got, want)
			}
		}
	}
}
