#include "gateway/port/adapters.h"

#include <libserialport.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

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

struct adapter *adapters_list(size_t *count)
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
