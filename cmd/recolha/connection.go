package main

import (
	"cmp"
	"io"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// connection holds the flags that say where NATS and the store are. No flag takes a secret, since any user of the
// machine can read a command line.
type connection struct {
	config    pipeline.Config
	tokenFile string
}

func (c *connection) addNATSFlags(flags *pflag.FlagSet) {
	nats := &c.config.NATS
	flags.StringVar(&nats.URL, "nats", "", "the `URL` of a NATS server, or several with commas between")
	flags.StringVar(&nats.CredsFile, "nats-creds", "", "a NATS credentials `file` (or set NATS_CREDS, or NATS_USER and NATS_PASSWORD)")
	flags.StringVar(&c.tokenFile, "nats-token-file", "", "a `file` that holds a NATS token (or set NATS_TOKEN)")
	flags.StringVar(&nats.CAFile, "nats-ca", "", "a PEM `file` of the authority that signed the server's certificate")
	flags.StringVar(&nats.CertFile, "nats-cert", "", "a PEM `file` of this client's certificate")
	flags.StringVar(&nats.KeyFile, "nats-key", "", "a PEM `file` of that certificate's key")
}

func (c *connection) addStoreFlag(flags *pflag.FlagSet) {
	flags.StringVar(&c.config.S3.URL, "store", "", "share tables through S3, at this `s3://bucket/prefix` (set AWS_ENDPOINT_URL and the keys)")
}

// resolve checks the flags, and adds the secrets from files and the environment.
func (c *connection) resolve() (pipeline.Config, error) {
	config := c.config
	switch nats := config.NATS; {
	case nats.URL == "" && (nats != pipeline.NATS{} || c.tokenFile != ""):
		return config, schemas.BadInput("the --nats-... flags describe a server; name it with --nats URL, or leave them out")
	case (nats.CertFile == "") != (nats.KeyFile == ""):
		return config, schemas.BadInput("--nats-cert and --nats-key belong together; give both")
	}
	readEnvironment(&config, os.Getenv)
	var err error
	if c.tokenFile != "" {
		config.NATS.Token, err = readToken(c.tokenFile)
	}
	return config, err
}

// readToken also reads a pipe, which is how a vault may hand over a secret.
func readToken(path string) (string, error) {
	const longest = 4096 // NATS's default limit for the line that signs in
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, longest+1))
	}
	token := strings.TrimSpace(string(data))
	switch {
	case err != nil:
		return "", schemas.BadInput("--nats-token-file: %w; name a file that holds the token", err)
	case token == "" || len(data) > longest:
		return "", schemas.BadInput("--nats-token-file: %s is empty, or too long for a token; write just the token into it", path)
	}
	return token, nil
}

// readEnvironment uses the names that NATS's and AWS's own tools do.
func readEnvironment(config *pipeline.Config, get func(name string) string) {
	nats, s3 := &config.NATS, &config.S3
	nats.CredsFile = cmp.Or(nats.CredsFile, get("NATS_CREDS"))
	nats.Token, nats.User, nats.Password = get("NATS_TOKEN"), get("NATS_USER"), get("NATS_PASSWORD")
	s3.Endpoint = cmp.Or(get("AWS_ENDPOINT_URL_S3"), get("AWS_ENDPOINT_URL"))
	s3.Region = cmp.Or(get("AWS_REGION"), "us-east-1")
	s3.AccessKey, s3.SecretKey, s3.SessionToken = get("AWS_ACCESS_KEY_ID"), get("AWS_SECRET_ACCESS_KEY"), get("AWS_SESSION_TOKEN")
}
