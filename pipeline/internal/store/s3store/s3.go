// Package s3store keeps objects in an S3 bucket.
package s3store

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"

	"github.com/recolha/recolha/pipeline/internal/retry"
	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

// openingPatience is short, since a server that is silent from the start is most likely misspelt.
const openingPatience = 10 * time.Second

// Config says where an S3 store is and how to sign in. Nothing is looked up elsewhere.
type Config struct {
	URL      string // s3://bucket/prefix
	Endpoint string // https://host[:port]
	Region   string

	AccessKey, SecretKey, SessionToken string
}

// Store is a store under a prefix of a bucket.
type Store struct {
	client         *minio.Client
	bucket, prefix string
	plain          bool // no TLS
}

// Open checks that the bucket exists and lets us in.
func Open(ctx context.Context, config Config) (*Store, error) {
	place, err := url.Parse(config.URL)
	if err != nil || place.Scheme != "s3" || place.Host == "" || place.User != nil {
		return nil, schemas.BadInput("the store must be given as s3://bucket/prefix")
	}
	endpoint, err := url.Parse(config.Endpoint)
	if err != nil || endpoint.Host == "" || endpoint.User != nil || endpoint.Scheme != "https" && endpoint.Scheme != "http" {
		return nil, schemas.BadInput("the S3 store needs an endpoint such as https://host:port; set AWS_ENDPOINT_URL")
	}
	if config.AccessKey == "" || config.SecretKey == "" {
		return nil, schemas.BadInput("the S3 store needs credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY")
	}
	s := &Store{bucket: place.Host, prefix: strings.Trim(place.Path, "/"), plain: endpoint.Scheme == "http"}
	s.client, err = minio.New(endpoint.Host, &minio.Options{
		Creds:      credentials.NewStaticV4(config.AccessKey, config.SecretKey, config.SessionToken),
		Secure:     !s.plain,
		Region:     config.Region,
		MaxRetries: 1, // the caller retries
	})
	if err != nil {
		return nil, schemas.BadInput("the S3 endpoint %s: %w", endpoint.Host, err)
	}
	return s, s.checkBucket(ctx)
}

func (s *Store) checkBucket(ctx context.Context) error {
	var exists bool
	err := retry.Do(ctx, openingPatience, func() (err error) {
		exists, err = s.client.BucketExists(ctx, s.bucket)
		return s.explain("", err)
	})
	if err == nil && !exists {
		return schemas.BadInput("the S3 bucket %q does not exist; create it first", s.bucket)
	}
	return err
}

// String names the store's place.
func (s *Store) String() string { return "s3://" + path.Join(s.bucket, s.prefix) }

func (s *Store) key(name string) string { return path.Join(s.prefix, name) }

func (s *Store) explain(name string, err error) error {
	switch reply := minio.ToErrorResponse(err); {
	case err == nil:
		return nil
	case reply.Code == minio.NoSuchKey:
		return fmt.Errorf("%s/%s: %w", s, name, fs.ErrNotExist)
	case reply.StatusCode == http.StatusForbidden || reply.StatusCode == http.StatusUnauthorized:
		return retry.Final(fmt.Errorf("%s refuses these credentials: %w", s, err))
	}
	return fmt.Errorf("%s/%s: %w", s, name, err)
}

// Put stores an object, on the condition that none has its name.
func (s *Store) Put(ctx context.Context, name string, content io.Reader, size int64) error {
	if err := store.CheckName(name); err != nil {
		return err
	}
	// Not every server understands the signed chunks that the client would send without TLS; an MD5 serves instead.
	options := minio.PutObjectOptions{DisableContentSha256: s.plain, SendContentMd5: true}
	options.SetMatchETagExcept("*")
	ctx, cancel := store.Transfer(ctx, size)
	defer cancel()
	_, err := s.client.PutObject(ctx, s.bucket, s.key(name), content, size, options)
	if minio.ToErrorResponse(err).StatusCode == http.StatusPreconditionFailed {
		return nil
	}
	return s.explain(name, err)
}

// Get opens an object.
func (s *Store) Get(ctx context.Context, name string) (io.ReadCloser, error) {
	object, err := s.Stat(ctx, name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := store.Transfer(ctx, object.Size)
	content, _, _, err := minio.Core{Client: s.client}.GetObject(ctx, s.bucket, s.key(name), minio.GetObjectOptions{})
	if err != nil {
		cancel()
		return nil, s.explain(name, err)
	}
	return store.Download{ReadCloser: content, Cancel: cancel}, nil
}

// Stat describes an object.
func (s *Store) Stat(ctx context.Context, name string) (store.Object, error) {
	if err := store.CheckName(name); err != nil {
		return store.Object{}, err
	}
	info, err := s.client.StatObject(ctx, s.bucket, s.key(name), minio.StatObjectOptions{})
	return store.Object{Name: name, Size: info.Size, Stored: info.LastModified}, s.explain(name, err)
}

// List describes the objects under a folder.
func (s *Store) List(ctx context.Context, folder string) ([]store.Object, error) {
	if err := store.CheckName(folder); err != nil {
		return nil, err
	}
	var objects []store.Object
	prefix := s.key(folder) + "/"
	for info := range s.client.ListObjectsIter(ctx, s.bucket, minio.ListObjectsOptions{Prefix: prefix, Recursive: true}) {
		if info.Err != nil {
			return nil, s.explain(folder, info.Err)
		}
		objects = append(objects, store.Object{Name: folder + "/" + strings.TrimPrefix(info.Key, prefix), Size: info.Size, Stored: info.LastModified})
	}
	return objects, ctx.Err()
}

// Delete removes an object.
func (s *Store) Delete(ctx context.Context, name string) error {
	if err := store.CheckName(name); err != nil {
		return err
	}
	return s.Unexport(ctx, name)
}

// Export has the server copy an object to a path where a data lake's tools will find it.
func (s *Store) Export(ctx context.Context, name, to string) error {
	_, err := s.client.CopyObject(ctx,
		minio.CopyDestOptions{Bucket: s.bucket, Object: s.key(to)}, minio.CopySrcOptions{Bucket: s.bucket, Object: s.key(name)})
	return s.explain(name, err)
}

// Unexport removes a copy.
func (s *Store) Unexport(ctx context.Context, to string) error {
	return store.IgnoreMissing(s.explain(to, s.client.RemoveObject(ctx, s.bucket, s.key(to), minio.RemoveObjectOptions{})))
}

// Sweep aborts abandoned uploads.
func (s *Store) Sweep(ctx context.Context, before time.Time) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	for upload := range s.client.ListIncompleteUploads(ctx, s.bucket, s.key("blobs")+"/", true) {
		err := upload.Err
		if err == nil && upload.Initiated.Before(before) {
			err = minio.Core{Client: s.client}.AbortMultipartUpload(ctx, s.bucket, upload.Key, upload.UploadID)
		}
		if err != nil && minio.ToErrorResponse(err).Code != minio.NoSuchUpload {
			return s.explain(upload.Key, err)
		}
	}
	return nil
}
