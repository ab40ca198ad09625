package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"

	"golang.org/x/crypto/x509roots/fallback/bundle"

	"secrt/app/certs"
	"secrt/app/internal/version"
)

const (
	imageUser = 65532
	imageName = "secrt:" + version.Number
	mediaType = "application/vnd.oci.image."
)

type object = map[string]any

// image is an OCI image layout. Its manifest.json lets older releases of Docker load it too.
func (r *release) image(t target, binary, licences []byte) []byte {
	var files []file
	blob := func(kind string, content []byte) (descriptor object, name string) {
		hash := sha256.Sum256(content)
		name = fmt.Sprintf("blobs/sha256/%x", hash)
		files = append(files, file{name: name, mode: 0o644, content: content})
		return object{"mediaType": mediaType + kind, "digest": fmt.Sprintf("sha256:%x", hash), "size": len(content)}, name
	}
	root := r.tar("",
		file{name: "data/", mode: 0o700, owner: imageUser},
		file{name: "etc/ssl/certs/ca-certificates.crt", mode: 0o644, content: publicRoots()},
		file{name: "tmp/", mode: 0o1777},
		file{name: "usr/bin/secrt", mode: 0o755, content: binary},
		file{name: "usr/share/doc/secrt/copyright", mode: 0o644, content: licences})
	platform := object{"os": t.os, "architecture": t.arch}
	if t.arch == "arm" {
		platform["variant"] = "v7"
	}
	description := object{
		"created": r.stamp,
		"rootfs":  object{"type": "layers", "diff_ids": []string{fmt.Sprintf("sha256:%x", sha256.Sum256(root))}},
		"config": object{
			"Entrypoint": []string{"/usr/bin/secrt"}, "Cmd": []string{"serve"}, "Env": []string{"SECRT_DATA=/data", "PATH=/usr/bin"},
			"User": fmt.Sprintf("%d:%[1]d", imageUser), "ExposedPorts": object{"8080/tcp": object{}}, "Volumes": object{"/data": object{}},
		},
	}
	maps.Copy(description, platform)
	layer, layerName := blob("layer.v1.tar+gzip", gzipped(root))
	config, configName := blob("config.v1+json", must(json.Marshal(description)))
	manifest, _ := blob("manifest.v1+json", must(json.Marshal(object{"schemaVersion": 2, "mediaType": mediaType + "manifest.v1+json", "config": config, "layers": []object{layer}})))
	manifest["platform"], manifest["annotations"] = platform, object{"org.opencontainers.image.ref.name": imageName}
	described := func(name string, value any) file {
		return file{name: name, mode: 0o644, content: must(json.Marshal(value))}
	}
	return r.tar("", append(files,
		described("index.json", object{"schemaVersion": 2, "mediaType": mediaType + "index.v1+json", "manifests": []object{manifest}}),
		described("manifest.json", []object{{"Config": configName, "Layers": []string{layerName}, "RepoTags": []string{imageName}}}),
		described("oci-layout", object{"imageLayoutVersion": "1.0.0"}))...)
}

// publicRoots are Mozilla's, for ACME, webhooks and mail. PEM cannot say that a root is trusted only in part, so those stay out.
func publicRoots() (text []byte) {
	for root := range bundle.Roots() {
		if root.Constraint == nil {
			text = append(text, certs.PEM(root.Certificate)...)
		}
	}
	return text
}
