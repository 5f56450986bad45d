package schemas

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"
)

// Digest is a SHA-256 in lower-case hexadecimal. It names both stored bytes and jobs.
type Digest string

// DigestOf hashes the bytes.
func DigestOf(data []byte) Digest {
	sum := sha256.Sum256(data)
	return Digest(hex.EncodeToString(sum[:]))
}

// Valid reports whether the digest is well formed, and so safe in a path or a subject.
func (d Digest) Valid() bool {
	return len(d) == 2*sha256.Size && strings.Trim(string(d), "0123456789abcdef") == ""
}

// Short is the part of the digest that logs and file names show.
func (d Digest) Short() string { return string(d[:min(len(d), 16)]) }
