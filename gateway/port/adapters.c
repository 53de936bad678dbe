#include "gateway/port/adapters.h"

#include <libserialport.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/port/connectors.h"

static int compare_adapters(const void *first, const void *second)
{
    return strverscmp(((const struct adapter *)first)->path,
                      ((const struct adapter *)second)->path);
}

static void describe(const struct sp_port *port, struct adapter *adapter)
{
    const char *maker = sp_get_port_usb_manufacturer(port);
    const char *product = sp_get_port_usb_product(port);

    text_copy(adapter->path, sizeof adapter->path, sp_get_port_name(port));
    text_format(adapter->description, sizeof adapter->description, "%s%s%s", maker ? maker : "",
                maker && product ? " " : "", product ? product : "");
}

static struct adapter *list_serial_ports(size_t *count)
{
    struct sp_port **ports = NULL;
    struct adapter *adapters;

    /* It fails where there is no sysfs, and no port could be opened there either. */
    *count = 0;
    if (sp_list_ports(&ports) != SP_OK)
        return NULL;
    while (ports[*count])
        ++*count;
    adapters = memory_allocate(*count, sizeof *adapters);
    for (size_t i = 0; i < *count; i++)
        describe(ports[i], &adapters[i]);
    sp_free_port_list(ports);
    qsort(adapters, *count, sizeof *adapters, compare_adapters);
    return adapters;
}

static struct adapter describe_screen(const struct connector *connector)
{
    struct adapter adapter = {0};
    char name[EDID_TEXT_SIZE];

    edid_text(connector->edid, EDID_NAME, name);
    text_copy(adapter.path, sizeof adapter.path, connector->name);
    text_copy(adapter.description, sizeof adapter.description, *name ? name : "A screen");
    return adapter;
}

struct adapter *adapters_list(size_t *count)
{
    size_t connector_count;
    struct connector *connectors = connectors_list(&connector_count);
    struct adapter *adapters = list_serial_ports(count);

    for (size_t i = 0; i < connector_count; i++) {
        if (!connectors[i].is_connected)
            continue;
        adapters = memory_resize(adapters, *count + 1, sizeof *adapters);
        adapters[(*count)++] = describe_screen(&connectors[i]);
    }
    free(connectors);
    return adapters;
}
