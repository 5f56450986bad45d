# Build from the top of the repository: docker build -f deploy/docker/Dockerfile -t recolha .
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w" -o /image/recolha ./cmd/recolha
RUN bash deploy/licences > /image/THIRD-PARTY-LICENCES.txt
RUN mkdir -p /writable/tmp /writable/data/out

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /image/ /src/LICENSE /
COPY --from=build --chown=65532:65532 /writable/ /
USER 65532:65532
WORKDIR /data
ENTRYPOINT ["/recolha"]
