"""Prints, as JSON, what other programs read in exported files: meshio in VTU, and Python's own parsers in SVG."""

import base64
import json
import struct
import sys
import xml.etree.ElementTree as xml
import zlib

import meshio


def vtu(path):
    mesh = meshio.read(path)
    return {
        "points": mesh.points.tolist(),
        "cells": [[block.type, block.data.tolist()] for block in mesh.cells],
        "values": {name: values.tolist() for name, values in mesh.point_data.items()},
        "regions": [region for block in mesh.cell_data["region"] for region in block.tolist()],
        "time": {name: values.tolist() for name, values in mesh.field_data.items()}.get("TimeValue"),
    }


def png_width(address):
    data, chunks, at = base64.b64decode(address.split(",")[1]), {}, 8
    while at < len(data):
        end = at + 8 + int.from_bytes(data[at : at + 4], "big")
        assert zlib.crc32(data[at + 4 : end]) == int.from_bytes(data[end : end + 4], "big")
        chunks[data[at + 4 : at + 8]], at = data[at + 8 : end], end + 4
    width, height = struct.unpack(">II", chunks[b"IHDR"][:8])
    assert len(zlib.decompress(chunks[b"IDAT"])) == height * (4 * width + 1)
    return width


def svg(path):
    root = xml.parse(path).getroot()
    return {
        "tags": sorted({element.tag.split("}")[1] for element in root.iter()}),
        "title": root.find("{*}title").text,
        "labels": [label.text for label in root.findall(".//{*}text")],
        "densities": [
            png_width(image.get("{http://www.w3.org/1999/xlink}href")) / float(image.get("width"))
            for image in root.findall(".//{*}image")
        ],
    }


print(json.dumps([(vtu if path.endswith(".vtu") else svg)(path) for path in sys.argv[1:]]))
