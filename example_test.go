package ksmart_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

func ExampleSolve() {
	var design network.Builder
	design.Fiber("Ghent", "Lille")
	design.Fiber("Ghent", "Mons")
	design.Fiber("Mons", "Lille")
	design.Link("Ghent", "Lille")
	design.Link("Ghent", "Lille")

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := ksmart.Solve(ctx, design.Instance(1), ksmart.Options{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(result.Verdict, "certified:", result.Certified)
	for _, route := range result.Mapping {
		fmt.Println(route.Link, route.Nodes)
	}
	// Output:
	// feasible certified: true
	// l0 [Ghent Lille]
	// l1 [Ghent Mons Lille]
}

func ExampleAudit() {
	var design network.Builder
	design.Fiber("Ghent", "Lille")
	design.Fiber("Ghent", "Mons")
	design.Fiber("Mons", "Lille")
	design.Link("Ghent", "Lille")
	design.Link("Ghent", "Lille")
	today := []certificate.Route{
		{Link: "l0", Nodes: []string{"Ghent", "Lille"}},
		{Link: "l1", Nodes: []string{"Ghent", "Lille"}},
	}

	audited, err := ksmart.Audit(context.Background(), design.Instance(1), today, ksmart.AuditOptions{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println("valid:", audited.Valid)
	if found := audited.Disconnections; found != nil {
		for _, d := range found.Worst {
			fmt.Println(d.Failure, "takes down", d.Down, "unavoidable:", d.Unavoidable)
		}
	}
	// Output:
	// valid: false
	// [f0] takes down [l0 l1] unavoidable: false
}

func ExampleAudit_traffic() {
	var design network.Builder
	design.Fiber("Ghent", "Lille")
	design.Fiber("Ghent", "Mons")
	design.Fiber("Mons", "Lille")
	design.Link("Ghent", "Lille")
	design.Link("Ghent", "Lille")
	ghent, lille := design.Router("Ghent"), design.Router("Lille")
	instance := design.Instance(1)
	instance.Links[0].Capacity, instance.Links[1].Capacity = new(400.0), new(100.0)
	instance.Demands = []network.Demand{{Source: ghent, Target: lille, Rate: 150}}
	today := []certificate.Route{
		{Link: "l0", Nodes: []string{"Ghent", "Lille"}},
		{Link: "l1", Nodes: []string{"Ghent", "Mons", "Lille"}},
	}

	audited, err := ksmart.Audit(context.Background(), instance, today, ksmart.AuditOptions{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println("valid:", audited.Valid)
	if traffic := audited.Traffic; traffic != nil {
		for _, link := range traffic.Links {
			fmt.Printf("%s: %v%% full, and %v%% after %v\n", link.Link, link.Normal, link.Utilization, link.Failure)
		}
	}
	// Output:
	// valid: false
	// l1: 30% full, and 150% after [f0]
	// l0: 30% full, and 37.5% after [f1]
}
