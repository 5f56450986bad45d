//go:build unix

package main

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/servers"
)

const password = "open-sesame"

func saved(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}

// guard locks a server, and gives the environment and the flags that open it.
type guard func(*testing.T, *server.Options) (env, flags []string)

func byToken(t *testing.T, o *server.Options) (env, flags []string) {
	o.Authorization = password
	return nil, []string{"--nats-token-file", saved(t, []byte(password+"\n"))}
}

func byPassword(_ *testing.T, o *server.Options) (env, flags []string) {
	o.Username, o.Password = "night", password
	return []string{"NATS_USER=night", "NATS_PASSWORD=" + password}, nil
}

func byCredentials(t *testing.T, o *server.Options) (env, flags []string) {
	operator, user := must(nkeys.CreateOperator()), must(nkeys.CreateUser())
	resolver := &server.MemAccResolver{}
	newAccount := func(storage int64) nkeys.KeyPair {
		account := must(nkeys.CreateAccount())
		claims := jwt.NewAccountClaims(must(account.PublicKey()))
		claims.Limits.DiskStorage = storage
		require.NoError(t, resolver.Store(claims.Subject, must(claims.Encode(operator))))
		return account
	}
	o.TrustedKeys, o.AccountResolver, o.SystemAccount = []string{must(operator.PublicKey())}, resolver, must(newAccount(0).PublicKey())
	token := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(newAccount(jwt.NoLimit)))
	return nil, []string{"--nats-creds", saved(t, must(jwt.FormatUserConfig(token, must(user.Seed()))))}
}

// byCertificate has one self-signed certificate serve as authority, server and client.
func byCertificate(t *testing.T, o *server.Options) (env, flags []string) {
	key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	der := must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	pool := x509.NewCertPool()
	pool.AddCert(must(x509.ParseCertificate(der)))
	o.TLSTimeout, o.TLSVerify = patience.Seconds(), true
	o.TLSConfig = &tls.Config{
		Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}},
		ClientCAs:    pool, ClientAuth: tls.RequireAndVerifyClientCert,
	}
	certificate := saved(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
	secret := saved(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(key))}))
	return nil, []string{"--nats-ca", certificate, "--nats-cert", certificate, "--nats-key", secret}
}

func TestALockedNATSRefusesAWorkerWithoutCredentials(t *testing.T) {
	t.Parallel()
	for name, lock := range map[string]guard{"token": byToken, "password": byPassword, "credentials": byCredentials, "certificate": byCertificate} {
		t.Run(name, func(t *testing.T) {
			var env, flags []string
			url := servers.StartNATS(t, func(o *server.Options) { env, flags = lock(t, o) }).URL()
			stranger := launch(t, "worker", "--nats", url)
			assert.Equal(t, exitBadInput, stranger.exitCode())
			assert.Regexp(t, "refused us .* give valid credentials|TLS with NATS .* failed", stranger.String())
			launch(t, slices.Concat(env, []string{"worker", "--nats", url}, flags)...).await("ready for jobs")
		})
	}
}

func TestASecretReachesNoLogAndNoFile(t *testing.T) {
	t.Parallel()
	url := servers.StartNATS(t, func(o *server.Options) { byPassword(t, o) }).URL()
	with := func(user string) string { return strings.Replace(url, "://", "://"+user+":"+password+"@", 1) }
	r := newRig(t, with("night"))
	worker, run := r.worker(), r.run().succeeds()
	processes := []*process{worker, run, launch(t, "status", "--nats", with("night")).succeeds()}
	for _, wrong := range []string{with("day"), with("night") + "%zz"} {
		refused := launch(t, "worker", "--nats", wrong)
		assert.Equal(t, exitBadInput, refused.exitCode())
		processes = append(processes, refused)
	}
	for _, p := range processes {
		assert.NotContains(t, p.String(), password)
	}
	require.NoError(t, filepath.WalkDir(r.out, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			assert.NotContains(t, string(must(os.ReadFile(path))), password, path)
		}
		return err
	}))
}
