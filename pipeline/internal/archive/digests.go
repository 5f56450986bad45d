package archive

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"os"

	"github.com/recolha/recolha/schemas"
)

// DigestOfFile hashes a file of any size.
func DigestOfFile(path string) (schemas.Digest, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	digest, _, err := digestOf(file)
	return digest, err
}

func digestOf(content io.Reader) (_ schemas.Digest, size int64, err error) {
	sum := sha256.New()
	size, err = io.Copy(sum, content)
	return summed(sum), size, err
}

func summed(sum hash.Hash) schemas.Digest { return schemas.Digest(hex.EncodeToString(sum.Sum(nil))) }

// checked passes the content on, and ends in errDamaged unless it has the digest.
func checked(content io.Reader, want schemas.Digest) io.Reader {
	return &checker{content, sha256.New(), want}
}

type checker struct {
	content io.Reader
	sum     hash.Hash
	want    schemas.Digest
}

func (c *checker) Read(p []byte) (int, error) {
	n, err := c.content.Read(p)
	c.sum.Write(p[:n])
	if err == io.EOF && summed(c.sum) != c.want {
		err = errDamaged
	}
	return n, err
}
