package server

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"secrt/app/certs"
	"secrt/app/internal/disk"
	"secrt/app/internal/version"
)

// metrics has no label but a route's pattern and a status, so it tells nothing of any one user.
type metrics struct {
	server    *Server
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
	handler   http.Handler
}

func newMetrics(s *Server) *metrics {
	m := &metrics{
		server:   s,
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "secrt_http_requests_total", Help: "Requests answered."}, []string{"route", "status"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "secrt_http_request_duration_seconds", Help: "Time to answer.", Buckets: []float64{.001, .005, .025, .1, .5, 2.5, 10},
		}, []string{"route"}),
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(m, m.requests, m.durations, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
	m.handler = mux
	return m
}

func (m *metrics) observe(route string, status int, took time.Duration) {
	if m != nil {
		m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
		m.durations.WithLabelValues(route).Observe(took.Seconds())
	}
}

// Describe lists none, as which there are depends on the settings.
func (m *metrics) Describe(chan<- *prometheus.Desc) {}

// Collect leaves out what it cannot find out.
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	s := m.server
	gauge := func(name, help string, value int64) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("secrt_"+name, help, nil, nil), prometheus.GaugeValue, float64(value))
	}
	out <- prometheus.MustNewConstMetric(prometheus.NewDesc("secrt_build_info", "The release.", nil, prometheus.Labels{"version": version.Number}), prometheus.GaugeValue, 1)
	gauge("database_up", "Whether the database can be read and written.", map[bool]int64{true: 1}[s.probe(ctx) == nil])
	if t, err := s.store.Totals(ctx); err == nil {
		gauge("links", "Links and requests that wait.", t.Links)
		gauge("link_bytes", "Their envelopes and notes.", t.LinkBytes)
		gauge("file_bytes", "Large files.", t.FileBytes)
		gauge("accounts", "Accounts.", t.Accounts)
		gauge("vault_bytes", "Items, with their history.", t.VaultBytes)
		gauge("notices_waiting", "Webhooks and mails not yet delivered.", t.Notices)
		gauge("audit_last_entry", "The newest audit entry's number.", t.AuditEntries)
		gauge("database_bytes", "The database's size.", t.DatabaseBytes)
	}
	if free, err := disk.Free(s.config.Data); err == nil {
		gauge("disk_free_bytes", "Room in the data folder.", free)
	}
	if s.certs != nil {
		if certificate, _ := certs.Inspect(ctx, s.config.TLS, s.config.Data); certificate != nil {
			gauge("certificate_expiry_timestamp_seconds", "When the certificate, or the server's own root, expires.", certificate.NotAfter.Unix())
		}
	}
	if s.config.Backups.Folder != "" {
		var newest int64
		for _, made := range s.config.Backups.Times() {
			newest = made.Unix()
		}
		gauge("last_backup_timestamp_seconds", "When the newest scheduled backup was made, or 0.", newest)
	}
}
