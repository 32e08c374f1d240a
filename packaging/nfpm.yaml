# deb.sh sets the variables.
name: ksmart
arch: ${DEB_ARCH}
version: ${DEB_VERSION}
version_schema: none
maintainer: ${DEB_MAINTAINER}
section: science
priority: optional
description: |-
  exact verifier of survivable IP-over-WDM designs
  The program verify decides whether IP links can be routed over fibers so that
  the routers stay connected after any k failures. It needs no other solver,
  but can use the suggested ones. The program referee confirms that an exported
  model is true of its instance.
suggests:
  - cadical
  - coinor-cbc
  - lp-solve
contents:
  - src: ${DEB_ROOT}/usr
    dst: /usr
    type: tree
    expand: true
